using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Cli;
using Evenlight.Hosting;
using Evenlight.Imaging;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

/// <summary>The server on a folder, over real sockets. Every request goes to the test's own server on loopback.</summary>
public sealed class ServerTests : IDisposable
{
    private const string Token = "a-token-for-tests";

    private static readonly DashboardOptions Plain = new(null, null, null, null, [], JsonLog: false);

    private readonly TempFolder folder = new();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly DirectLedger ledger;

    public ServerTests()
    {
        ledger = new DirectLedger(folder["out"]);
        ledger.Fill(200);
    }

    public void Dispose()
    {
        client.Dispose();
        ledger.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("GET", "api/status", null, null, 200)]
    [InlineData("GET", "api/status", "Host", "localhost:1", 200)]
    [InlineData("GET", "api/status", "Host", "[::1]:1", 200)]
    [InlineData("GET", "api/status", "Host", "dashboard.test", 200)]
    [InlineData("GET", "api/status", "Host", "elsewhere.test", 403)]
    [InlineData("GET", "", "Host", "127.0.0.1.elsewhere.test", 403)]
    [InlineData("GET", "healthz", "Host", "elsewhere.test", 200)]
    [InlineData("GET", "readyz", null, null, 200)]
    [InlineData("GET", "", "Sec-Fetch-Site", "cross-site", 200)]
    [InlineData("GET", "api/frames/1/original", "Sec-Fetch-Site", "same-site", 403)]
    [InlineData("POST", "api/pause", "Origin", "http://elsewhere.test", 403)]
    [InlineData("POST", "api/pause", "Origin", "http://127.0.0.1:1", 403)]
    [InlineData("POST", "api/pause", "Origin", "null", 403)]
    [InlineData("POST", "api/pause", null, null, 409)]
    [InlineData("GET", "api/pause", null, null, 405)]
    [InlineData("GET", "ledger.sqlite", null, null, 404)]
    [InlineData("GET", "api/frames/150/..%2Fledger.sqlite", null, null, 404)]
    [InlineData("GET", "api/frames/999", null, null, 404)]
    [InlineData("GET", "api/frames?limit=0", null, null, 400)]
    [InlineData("GET", "api/frames?status=fine", null, null, 400)]
    [InlineData("GET", "api/calendar?from=yesterday", null, null, 400)]
    [InlineData("GET", "api/calendar?from=2016-01-01&to=2015-01-01", null, null, 400)]
    [InlineData("GET", "api/calendar?from=0001-01-01&to=9999-12-31", null, null, 200)]
    [InlineData("GET", "api/calendar?from=2030-01-01&view=9", null, null, 200)]
    [InlineData("GET", "api/trends?view=9", null, null, 200)]
    public async Task A_request_gets_its_status(string method, string route, string? header, string? value, int expected)
    {
        await using DashboardServer server = await StartAsync("127.0.0.1:0", Plain with { Names = ["127.0.0.1", "dashboard.test"] });
        using var request = new HttpRequestMessage(new HttpMethod(method), server.Url + route);
        if (header is not null)
        {
            request.Headers.Add(header, value);
        }

        using HttpResponseMessage response = await client.SendAsync(request);

        Assert.Equal(expected, (int)response.StatusCode);
        if (expected >= 400)
        {
            Assert.EndsWith(".", (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["error"]);
        }
    }

    [Fact]
    public async Task Pictures_come_only_from_inside_the_job()
    {
        using var raster = new Raster(64, 48);
        raster.Pixels.Fill(90);
        Directory.CreateDirectory(folder["archive"]);
        foreach (string path in new[] { "out/clean.jpg", "archive/0000130.jpg", "private.jpg" })
        {
            await File.WriteAllBytesAsync(folder[path], FrameCodec.EncodeJpeg(raster));
        }

        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(folder["out/link"], folder.Root);
        }

        ledger.Update(
            $"source = '../private.jpg', clean = '../private.jpg', mask = 'link/private.jpg', registered = '{folder["private.jpg"]}'", "id = 131");
        await using DashboardServer server = await StartAsync("127.0.0.1:0", Plain);

        Assert.Equal(await File.ReadAllBytesAsync(folder["out/clean.jpg"]), await client.GetByteArrayAsync($"{server.Url}api/frames/130/clean"));
        Assert.Equal(32, FrameCodec.Inspect(await client.GetByteArrayAsync($"{server.Url}api/frames/130/original?size=32")).Width);
        foreach (string kind in new[] { "original", "clean", "mask", "registered" })
        {
            Assert.Equal(HttpStatusCode.NotFound, await StatusOfAsync($"{server.Url}api/frames/131/{kind}"));
        }
    }

    [Fact]
    public async Task A_token_guards_all_but_the_probes_and_is_traded_for_a_cookie()
    {
        await using DashboardServer server = await StartAsync("127.0.0.1:0", Plain with { Token = Token });
        Assert.DoesNotContain(Token, server.Url);
        foreach (string route in new[] { "", "?token=wrong", "api/status", "api/events", "api/frames/130/clean", "metrics" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusOfAsync(server.Url + route));
        }

        Assert.Equal(HttpStatusCode.OK, await StatusOfAsync($"{server.Url}healthz"));
        Assert.Equal(HttpStatusCode.OK, await StatusOfAsync($"{server.Url}?token={Token}"));
        Assert.Equal(HttpStatusCode.OK, await StatusOfAsync($"{server.Url}api/status"));
    }

    [Fact]
    public async Task Off_loopback_there_is_always_TLS_and_a_token()
    {
        await using DashboardServer server = await StartAsync("0.0.0.0:0", Plain with { Names = ["127.0.0.1"] });
        var withToken = new Uri(server.Url);
        var bare = new Uri(withToken, "/");

        Assert.Equal(200, (int)(await ReadStatusAsync(withToken, server.Fingerprint))["frames"]!["total"]!);
        Assert.Contains("needs its token", (await Assert.ThrowsAsync<InputException>(() => ReadStatusAsync(bare, server.Fingerprint))).Message);
        Assert.Contains("not trusted", (await Assert.ThrowsAsync<InputException>(() => ReadStatusAsync(withToken, null))).Message);
        Assert.Contains("not trusted", (await Assert.ThrowsAsync<InputException>(() => ReadStatusAsync(withToken, new string('0', 64)))).Message);
        await Assert.ThrowsAsync<HttpRequestException>(() => StatusOfAsync($"http://127.0.0.1:{bare.Port}/healthz"));
    }

    [Fact]
    public async Task The_users_certificate_is_shown_and_a_broken_one_refused()
    {
        using var key = ECDsa.Create();
        using X509Certificate2 certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await File.WriteAllTextAsync(folder["cert.pem"], certificate.ExportCertificatePem());
        await File.WriteAllTextAsync(folder["key.pem"], key.ExportPkcs8PrivateKeyPem());
        DashboardOptions keyless = Plain with { CertificateFile = folder["cert.pem"] };

        await using DashboardServer server = await StartAsync("127.0.0.1:0", keyless with { KeyFile = folder["key.pem"] });

        Assert.Equal("done", (string?)(await ReadStatusAsync(new Uri(server.Url), DashboardCertificate.Fingerprint(certificate)))["state"]);
        Assert.Contains("cert.pem", (await Assert.ThrowsAsync<InputException>(() => StartAsync("127.0.0.1:0", keyless))).Message);
    }

    [Fact]
    public async Task A_taken_port_is_refused_unless_it_was_only_the_default()
    {
        await using DashboardServer first = await StartAsync("127.0.0.1:0", Plain);
        string taken = new Uri(first.Url).Authority;

        await using DashboardServer moved = await StartAsync(taken, Plain with { MayMove = true });

        Assert.NotEqual(first.Url, moved.Url);
        await Assert.ThrowsAsync<InputException>(() => StartAsync(taken, Plain));
    }

    [Fact]
    public async Task Metrics_and_readiness_follow_the_ledger()
    {
        await using DashboardServer server = await StartAsync("127.0.0.1:0", Plain);
        Assert.Contains("evenlight_frames{status=\"failed\"} 1\n", await client.GetStringAsync($"{server.Url}metrics"));

        ledger.Update("status = 'failed'", "id <= 4");
        Assert.Contains("evenlight_frames{status=\"failed\"} 5\n", await client.GetStringAsync($"{server.Url}metrics"));

        ledger.Database.Execute("PRAGMA application_id = 0");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusOfAsync($"{server.Url}readyz"));
        Assert.Equal(HttpStatusCode.OK, await StatusOfAsync($"{server.Url}healthz"));
    }

    private static async Task<JsonNode> ReadStatusAsync(Uri address, string? fingerprint)
    {
        using var status = new StatusClient(address, token: null, fingerprint);
        return await status.ReadAsync(CancellationToken.None);
    }

    private Task<DashboardServer> StartAsync(string address, DashboardOptions options) =>
        DashboardServer.StartAsync(DashboardApi.Of(folder["out"], folder["archive"], live: null), options with { Address = HostPort.Parse(address, 0) });

    private async Task<HttpStatusCode> StatusOfAsync(string url)
    {
        using HttpResponseMessage response = await client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead);
        return response.StatusCode;
    }
}

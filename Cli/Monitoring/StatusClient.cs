using System.Net;
using System.Net.Http.Headers;
using System.Net.Security;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Web;
using Evenlight.Algorithms;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>Reads a job's status from its dashboard.</summary>
internal sealed class StatusClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly HttpClient client;

    /// <summary>The address without its token, fit for messages.</summary>
    private readonly Uri root;

    /// <param name="fingerprint">The SHA-256 of the one certificate to trust, in place of the system's authorities.</param>
    public StatusClient(Uri address, string? token, string? fingerprint)
    {
        string path = address.GetLeftPart(UriPartial.Path).TrimEnd('/');
        root = new Uri($"{(path.EndsWith("/api/status", StringComparison.Ordinal) ? path[..^"/api/status".Length] : path)}/");
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, certificate, _, errors) => fingerprint is null
            ? errors == SslPolicyErrors.None
            : certificate is not null
                && DashboardCertificate.Fingerprint(certificate).Equals(fingerprint.Replace(":", ""), StringComparison.OrdinalIgnoreCase);
        client = new HttpClient(handler) { Timeout = Patience };

        // A dashboard off loopback is never plain HTTP, so whatever answers there is not given the token.
        token = HttpUtility.ParseQueryString(address.Query)["token"] ?? token;
        if (token is not null && (address.IsLoopback || address.Scheme == Uri.UriSchemeHttps))
        {
            client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token);
        }
    }

    public async Task<JsonNode> ReadAsync(CancellationToken cancellation)
    {
        using HttpResponseMessage response = await GetAsync("api/status", HttpCompletionOption.ResponseContentRead, cancellation);
        return Parse(await response.Content.ReadAsStringAsync(cancellation));
    }

    /// <summary>Each new status, until the server stops or is lost.</summary>
    public async IAsyncEnumerable<JsonNode> FollowAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        using HttpResponseMessage response = await GetAsync("api/events", HttpCompletionOption.ResponseHeadersRead, cancellation);
        await foreach (SseItem<string> item in SseParser.Create(await response.Content.ReadAsStreamAsync(cancellation)).EnumerateAsync(cancellation))
        {
            if (item.EventType == "status")
            {
                yield return Parse(item.Data);
            }
        }
    }

    public void Dispose() => client.Dispose();

    private async Task<HttpResponseMessage> GetAsync(string route, HttpCompletionOption completion, CancellationToken cancellation)
    {
        HttpResponseMessage response;
        try
        {
            response = await client.GetAsync(new Uri(root, route), completion, cancellation);
        }
        catch (HttpRequestException failure) when (failure.InnerException is AuthenticationException)
        {
            throw new InputException($"The certificate of {root} is not trusted; give the --fingerprint that it printed when it started.", failure);
        }
        catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            throw new IOException($"No dashboard answers at {root} ({failure.GetBaseException().Message.TrimEnd('.')}).", failure);
        }

        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        response.Dispose();
        throw response.StatusCode switch
        {
            HttpStatusCode.Unauthorized => new InputException($"{root} needs its token; give it with --token or {DashboardFlags.TokenVariable}."),
            HttpStatusCode.Forbidden => new InputException($"{root} does not answer to that host name; its --http-name adds one."),
            _ => new IOException($"{root} gave no status, but HTTP {(int)response.StatusCode}."),
        };
    }

    private JsonObject Parse(string text)
    {
        try
        {
            if (JsonNode.Parse(text) is JsonObject status && status["state"] is JsonValue && status["frames"] is JsonObject
                && status["version"] is JsonValue field && field.TryGetValue(out int version))
            {
                return version <= JobStatus.Version
                    ? status
                    : throw new InputException($"{root} runs a newer version of Evenlight; upgrade to read it.");
            }
        }
        catch (JsonException failure)
        {
            throw new InputException($"{root} is not an Evenlight dashboard.", failure);
        }

        throw new InputException($"{root} is not an Evenlight dashboard.");
    }
}

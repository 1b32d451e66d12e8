using System.Net;
using System.Net.Http.Json;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Serialization;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Serialization;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using static Evenlight.Job.Tests.SampleWork;

namespace Evenlight.Job.Tests;

/// <summary>What a node refuses.</summary>
public sealed class ClusterGuardTests : IDisposable
{
    private static readonly HostPort Loopback = new("127.0.0.1", 0);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_message_survives_the_wire_and_nothing_else_can_be_sent_or_received()
    {
        await using ActorHost host = await ActorHost.StartAsync(ClusterMember.ForSeed(Loopback, Loopback, null, SmallCluster.Patience).AddTo);
        Serialization wire = host.System.Serialization;
        IMessage[] messages =
        [
            new Assign(1, Guid.NewGuid()), new Recall(2), new RollCall(3), new SetAside("é"), new Dismiss(true), new AskForWork("w", 2, 3),
            new AskToLeave(), new Started(4), new Finished(5), new Failed(6, Fault.Disk, new string('€', Failed.LongestCause)),
            new Present(7, [.. new long[4 * AskForWork.MostThreads]], 0.5, 8), new Warned("!"),
        ];
        Assert.Equal(typeof(IMessage).Assembly.GetTypes().Count(type => type.IsClass && type.IsAssignableTo(typeof(IMessage))), messages.Length);

        foreach (IMessage message in messages)
        {
            Serializer serializer = wire.FindSerializerFor(message);
            byte[] bytes = serializer.ToBinary(message);
            Assert.InRange(bytes.Length, 1, 100_000);
            Assert.Equivalent(message, wire.Deserialize(bytes, serializer.Identifier, MessageSerializer.Protocol), strict: true);
            Assert.Throws<SerializationException>(() => wire.Deserialize(bytes, serializer.Identifier, "0"));
            Assert.Throws<SerializationException>(() => wire.Deserialize(bytes[..^1], serializer.Identifier, MessageSerializer.Protocol));
        }

        Assert.Throws<SerializationException>(() => wire.Serialize(new Version(1, 2)));
        Assert.Throws<SerializationException>(() => wire.Deserialize("""{"$type":"System.Object, System.Runtime"}"""u8.ToArray(), 1, ""));
    }

    [Fact]
    public async Task The_routes_give_and_take_only_the_files_of_a_task_that_is_out()
    {
        WriteArchive(folder["archive"]);
        using var archives = new Archives(new(folder["out"], folder["archive"]));
        using var depot = new Depot(new(default, 1, null, null), folder["out"], archives, _ => { });
        depot.Output.Prepare();
        var tickets = new TicketOffice();
        await using WebServer server = await WebServer.StartAsync(Loopback, null, new TicketRoutes(tickets).Map);
        using var client = new SeedClient(Loopback with { Port = server.Port }, null);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{server.Port}") };
        Ticket ticket = tickets.Issue(Relight("background", 2), depot);

        Assert.Equal("pic2"u8.ToArray(), await client.GetAsync(DataRoutes.Frame(ticket.Id, 0), default));
        foreach (object index in new object[] { 1, -1, "0.jpg", "..%2F..%2Fframes.csv" })
        {
            Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync(DataRoutes.Frame(ticket.Id, index))).StatusCode);
            Assert.Equal(HttpStatusCode.NotFound, (await http.PutAsync(DataRoutes.Output(ticket.Id, index), new StringContent("x"))).StatusCode);
        }

        Assert.Equal(HttpStatusCode.BadRequest, (await http.PutAsync(DataRoutes.Output(ticket.Id, 0), new StringContent("no checksum"))).StatusCode);
        Assert.Equal(HttpStatusCode.Gone, (await http.GetAsync(DataRoutes.Frame(Guid.NewGuid(), 0))).StatusCode);
        Assert.Empty(tickets.Close(ticket));
        await Assert.ThrowsAsync<OperationCanceledException>(() => client.PutAsync(DataRoutes.Output(ticket.Id, 0), [1], default));
        Assert.Empty(Directory.GetFiles(folder["out"], "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task Another_version_is_refused_with_a_message_on_both_sides()
    {
        await using SmallCluster cluster = await SmallCluster.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        // Between the two, a relay makes the worker seem old.
        await using WebServer relay = await WebServer.StartAsync(Loopback, null, routes => routes.MapGet(DataRoutes.Join, async context =>
        {
            using HttpResponseMessage answer = await http.GetAsync($"http://{cluster.Address}{DataRoutes.Join}?name=w&version=0.0.1-p0");
            context.Response.StatusCode = (int)answer.StatusCode;
            await context.Response.WriteAsJsonAsync(await answer.Content.ReadFromJsonAsync<Refusal>());
        }));

        var refusal = await Assert.ThrowsAsync<InputException>(() => cluster.AddWorker(Copy, relay.Port));

        Assert.StartsWith($"Worker w has version 0.0.1-p0 and the seed has {DataRoutes.Version}", refusal.Message);
        Assert.Contains(refusal.Message, cluster.News);
    }

    [Fact]
    public async Task Both_ports_turn_away_a_client_with_no_or_a_foreign_certificate()
    {
        (Credentials seed, Credentials worker) = Issue();
        await using SmallCluster cluster = await SmallCluster.StartAsync(seed);
        using var client = new SeedClient(cluster.Address, worker);
        int clusterPort = Address.Parse((await client.KnockAsync("w", default))!.Address).Port!.Value;

        foreach (int port in new[] { cluster.Address.Port, clusterPort })
        {
            // Whoever is let in finds the other end waiting in silence.
            await HangsUpAsync(port, seed, shown: null).WaitAsync(TimeSpan.FromSeconds(12));
            await HangsUpAsync(port, seed, Issue().Worker.Certificate).WaitAsync(TimeSpan.FromSeconds(12));
            await Assert.ThrowsAsync<TimeoutException>(() => HangsUpAsync(port, seed, worker.Certificate).WaitAsync(TimeSpan.FromSeconds(0.5)));
        }

        _ = cluster.AddWorker(Copy, credentials: worker);
        Assert.Single((await cluster.RunAsync(Relight("background", 0))).Results);
    }

    [Fact]
    public async Task A_worker_cannot_pose_as_the_seed()
    {
        Credentials worker = Issue().Worker;
        await using SmallCluster cluster = await SmallCluster.StartAsync(worker);

        var refusal = await Assert.ThrowsAsync<InputException>(() => cluster.AddWorker(Copy, credentials: worker));

        Assert.Contains("is not a seed with these credentials", refusal.Message);
    }

    [Fact]
    public async Task A_worker_cannot_pose_as_the_seed_on_the_cluster_port_either()
    {
        Credentials worker = Issue().Worker;
        using var port = new TcpListener(IPAddress.Loopback, 0);
        port.Start();
        Task<Line> dialled = Line.DialAsync(Loopback with { Port = ((IPEndPoint)port.LocalEndpoint).Port }, worker, default);
        _ = Line.AnswerAsync(await port.AcceptSocketAsync(), worker, default);

        await Assert.ThrowsAsync<AuthenticationException>(() => dialled);
    }

    [Fact]
    public async Task Neither_port_fetches_the_issuer_that_a_stranger_names()
    {
        using var issuer = new TcpListener(IPAddress.Loopback, 0);
        issuer.Start();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=stranger", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509AuthorityInformationAccessExtension(null, [$"http://{issuer.LocalEndpoint}/issuer.crt"]));
        using X509Certificate2 signed = request.Create(
            new("CN=unknown"), X509SignatureGenerator.CreateForECDsa(key), DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), [1]);
        using X509Certificate2 stranger = X509CertificateLoader.LoadPkcs12(signed.CopyWithPrivateKey(key).Export(X509ContentType.Pkcs12), null);
        (Credentials seed, Credentials worker) = Issue();
        await using SmallCluster cluster = await SmallCluster.StartAsync(seed);
        using var client = new SeedClient(cluster.Address, worker);

        await HangsUpAsync(cluster.Address.Port, seed, stranger);
        await HangsUpAsync(Address.Parse((await client.KnockAsync("w", default))!.Address).Port!.Value, seed, stranger);

        Assert.False(issuer.Pending());
    }

    /// <summary>Completes when the other end hangs up, which with TLS 1.3 comes only after the handshake.</summary>
    private static async Task HangsUpAsync(int port, Credentials seed, X509Certificate2? shown)
    {
        using var tcp = new TcpClient();
        await tcp.ConnectAsync(IPAddress.Loopback, port);
        await using var tls = new SslStream(tcp.GetStream(), false, (_, peer, _, _) => seed.Certificate.Equals(peer));
        try
        {
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                ClientCertificateContext = shown is null ? null : SslStreamCertificateContext.Create(shown, null, offline: true),
            });
            await tls.CopyToAsync(Stream.Null);
        }
        catch (Exception failure) when (failure is AuthenticationException or IOException)
        {
            // A rude way to hang up.
        }
    }

    private (Credentials Seed, Credentials Worker) Issue()
    {
        (string seed, string worker) = Authority.Issue();
        File.WriteAllText(folder["seed.pem"], seed);
        File.WriteAllText(folder["worker.pem"], worker);
        return (Credentials.Load(folder["seed.pem"]), Credentials.Load(folder["worker.pem"]));
    }
}

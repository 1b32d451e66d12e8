using System.Net;
using System.Net.Http.Json;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text.Json;
using Evenlight.Algorithms;
using Evenlight.Hosting;
using Evenlight.Imaging;

namespace Evenlight.Worker;

/// <summary>The worker's end of the seed's HTTP port. Every body is checked against its checksum, and sent again if damaged.</summary>
internal sealed class SeedClient : IDisposable
{
    /// <summary>With pauses that double from the first, the tries span six seconds.</summary>
    private const int MostTries = 7;
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(100);

    /// <summary>Enough to fill a fast link; more would only split it, and delay the task that is needed first.</summary>
    private const int MostTransfers = 8;

    private static readonly TimeSpan LongestTransfer = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestKnock = TimeSpan.FromSeconds(5);

    private readonly HostPort seed;
    private readonly Credentials? credentials;
    private readonly HttpClient http;
    private readonly SemaphoreSlim transfers = new(MostTransfers);

    public SeedClient(HostPort seed, Credentials? credentials)
    {
        (this.seed, this.credentials) = (seed, credentials);
        var handler = new SocketsHttpHandler { UseProxy = false, UseCookies = false, AllowAutoRedirect = false, ConnectCallback = ConnectAsync };
        if (credentials is not null)
        {
            handler.SslOptions = credentials.ToSeed();
        }

        http = new(handler) { BaseAddress = new($"{(credentials is null ? "http" : "https")}://{seed}"), Timeout = LongestTransfer };
    }

    /// <summary>Asks to join. Null if no seed listens there now.</summary>
    /// <exception cref="InputException">The two can never work together.</exception>
    /// <exception cref="TimeoutException">Nothing answered, so there may or may not be a seed.</exception>
    public async Task<Invitation?> KnockAsync(string name, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(LongestKnock);
        try
        {
            string query = $"?version={DataRoutes.Version}&name={Uri.EscapeDataString(name)}";
            using HttpResponseMessage response = await http.GetAsync(DataRoutes.Join + query, patience.Token);
            if (response.StatusCode == HttpStatusCode.Conflict)
            {
                throw new InputException((await response.Content.ReadFromJsonAsync<Refusal>(patience.Token))?.Message ?? NoSeed().Message);
            }

            if (response.StatusCode >= HttpStatusCode.InternalServerError)
            {
                // A seed on its way out, or a proxy with none behind it.
                return null;
            }

            return response.IsSuccessStatusCode
                && await response.Content.ReadFromJsonAsync<Invitation>(patience.Token) is { Address: not null } invitation
                ? invitation
                : throw NoSeed();
        }
        catch (Exception failure) when (failure is JsonException or HttpRequestException { HttpRequestError: HttpRequestError.InvalidResponse })
        {
            throw NoSeed();
        }
        catch (HttpRequestException failure) when (failure.InnerException is AuthenticationException)
        {
            throw new InputException($"{seed} is not a seed with these credentials; give both sides their files from one `evenlight credentials`.");
        }
        catch (HttpRequestException failure)
        {
            bool hungUp = failure.HttpRequestError is HttpRequestError.ResponseEnded or HttpRequestError.Unknown;
            return hungUp && credentials is null && await SpeaksTlsAsync(patience.Token)
                ? throw new InputException($"The seed at {seed} admits only workers with its credentials; give --credentials worker.pem.")
                : null;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException();
        }
    }

    public Task<byte[]> GetAsync(string route, CancellationToken cancellation) => SendAsync(() => new(HttpMethod.Get, route), cancellation);

    public Task PutAsync(string route, byte[] body, CancellationToken cancellation) => SendAsync(
        () => new(HttpMethod.Put, route)
        {
            Content = new ByteArrayContent(body),
            Headers = { { DataRoutes.ChecksumHeader, DataRoutes.Checksum(body) } },
        },
        cancellation);

    public void Dispose() => http.Dispose();

    private InputException NoSeed() => new($"What answers at {seed} is no Evenlight seed; --join takes the seed's --listen address.");

    private async Task<byte[]> SendAsync(Func<HttpRequestMessage> request, CancellationToken cancellation)
    {
        for (int tries = 1; ; tries++)
        {
            await transfers.WaitAsync(cancellation);
            try
            {
                using HttpRequestMessage sent = request();
                return await ExchangeAsync(sent, cancellation);
            }
            catch (HttpRequestException) when (tries < MostTries)
            {
                // Sending again is safe: a second upload merely replaces the first.
            }
            finally
            {
                transfers.Release();
            }

            await Task.Delay(FirstPause * (1 << (tries - 1)), cancellation);
        }
    }

    private async Task<byte[]> ExchangeAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using HttpResponseMessage response = await http.SendAsync(request, cancellation);
        switch (response.StatusCode)
        {
            case HttpStatusCode.Gone:
                throw new OperationCanceledException("The seed no longer wants this task.");
            case HttpStatusCode.UnprocessableEntity:
                Refusal refusal = (await response.Content.ReadFromJsonAsync<Refusal>(cancellation))!;
                throw refusal.Reason is null ? new InputException(refusal.Message) : new UnreadableImageException(refusal.Reason, refusal.Message);
            case HttpStatusCode.Conflict:
                throw new UnseenOutputsException();
            case HttpStatusCode.BadRequest:
                throw new HttpRequestException("Uploads to the seed arrive damaged.");
        }

        byte[] body = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync(cancellation);
        bool intact = request.Method == HttpMethod.Put
            || (response.Headers.TryGetValues(DataRoutes.ChecksumHeader, out var stated) && stated.Contains(DataRoutes.Checksum(body)));
        return intact ? body : throw new HttpRequestException("Downloads from the seed arrive damaged.");
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext? context, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(seed.Host, seed.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>A TLS port hangs up on plain HTTP, but so does a port forwarder whose seed has yet to start.</summary>
    private async Task<bool> SpeaksTlsAsync(CancellationToken cancellation)
    {
        bool showedCertificate = false;
        try
        {
            await using var tls = new SslStream(await ConnectAsync(null, cancellation), false, (_, _, _, _) => !(showedCertificate = true));
            await tls.AuthenticateAsClientAsync(new() { CertificateChainPolicy = new() { DisableCertificateDownloads = true } }, cancellation);
        }
        catch (Exception failure) when (failure is AuthenticationException or IOException or SocketException or OperationCanceledException)
        {
            // The handshake is meant to fail; what counts is how far it came.
        }

        return showedCertificate;
    }
}

/// <summary>The seed does not find the outputs that this worker has staged.</summary>
internal sealed class UnseenOutputsException : Exception;

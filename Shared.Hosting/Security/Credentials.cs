using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Evenlight.Hosting;

/// <summary>
/// A node's certificate and key, and the cluster's authority, from one PEM file. A peer is known by that authority's
/// signature and not by its host name, so the same file serves on any machine and behind any NAT.
/// </summary>
internal sealed class Credentials
{
    public const string SeedName = "evenlight-seed";
    public const string WorkerName = "evenlight-worker";

    /// <summary>Real files have two kilobytes.</summary>
    private const int LargestFile = 1 << 20;

    private readonly X509Certificate2 authority;
    private readonly SslStreamCertificateContext chain;

    private Credentials(X509Certificate2 certificate, X509Certificate2 authority) =>
        (Certificate, this.authority, chain) = (certificate, authority, SslStreamCertificateContext.Create(certificate, null, offline: true));

    /// <summary>With its private key.</summary>
    public X509Certificate2 Certificate { get; }

    /// <exception cref="InvalidDataException">The file is of no use; the message says why, and names it.</exception>
    public static Credentials Load(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            char[] buffer = new char[LargestFile];
            ReadOnlySpan<char> pem = buffer.AsSpan(0, reader.ReadBlock(buffer));
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPem(pem);
            using var own = X509Certificate2.CreateFromPem(pem, pem);

            // Windows cannot do TLS with a key that came straight from PEM.
            var credentials = new Credentials(X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null), certificates[^1]);
            return certificates.Count == 2 && credentials.Trusts(own)
                ? credentials
                : throw new InvalidDataException($"The credentials in {path} are incomplete or out of date; check the clock, or make new ones.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException($"Cannot read the credentials {path}: {failure.Message}", failure);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new InvalidDataException($"{path} is not a file that `evenlight credentials` made.", failure);
        }
    }

    public static bool IsSeed(X509Certificate2 certificate) => certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false) == SeedName;

    /// <summary>A worker's side of the handshake, on either port.</summary>
    public SslClientAuthenticationOptions ToSeed() => new()
    {
        ClientCertificateContext = chain,
        CertificateChainPolicy = Policy(),
        RemoteCertificateValidationCallback = (_, peer, _, _) => peer is X509Certificate2 shown && Trusts(shown) && IsSeed(shown),
    };

    /// <summary>The seed's side, on either port. Without the policy, the handshake would fetch whatever a stranger's certificate names as its issuer.</summary>
    /// <param name="turnedAway">Called for a certificate that is not of this cluster.</param>
    public SslServerAuthenticationOptions ToWorkers(Action? turnedAway = null) => new()
    {
        ServerCertificateContext = chain,
        ClientCertificateRequired = true,
        CertificateChainPolicy = Policy(),
        RemoteCertificateValidationCallback = (_, peer, _, _) =>
        {
            bool isTrusted = Trusts(peer as X509Certificate2);
            if (!isTrusted && peer is not null)
            {
                turnedAway?.Invoke();
            }

            return isTrusted;
        },
    };

    private X509ChainPolicy Policy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { authority },
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };

    /// <summary>Whether the cluster's own authority signed the certificate. The machine's trust store has no say.</summary>
    public bool Trusts(X509Certificate2? peer)
    {
        using var path = new X509Chain { ChainPolicy = Policy() };
        return peer is not null && path.Build(peer);
    }
}

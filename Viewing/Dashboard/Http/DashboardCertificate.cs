using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Evenlight.Algorithms;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Evenlight.Viewing;

/// <summary>The certificate that the dashboard shows: the user's, or a self-signed one that lasts as long as the process.</summary>
internal static class DashboardCertificate
{
    public static HttpsConnectionAdapterOptions FromPem(string certificateFile, string? keyFile)
    {
        try
        {
            using var certificate = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificateFile);
            return new HttpsConnectionAdapterOptions { ServerCertificate = WithStoredKey(certificate), ServerCertificateChain = chain };
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot use {certificateFile} as a PEM certificate with its key: {failure.Message}", failure);
        }
    }

    public static HttpsConnectionAdapterOptions SelfSigned(IEnumerable<string> hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (string host in hosts)
        {
            if (IPAddress.TryParse(host, out IPAddress? address))
            {
                names.AddIpAddress(address);
            }
            else if (Uri.CheckHostName(host) == UriHostNameType.Dns)
            {
                names.AddDnsName(host);
            }
        }

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Evenlight dashboard", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());

        // Valid from yesterday, for browsers whose clock is behind.
        using X509Certificate2 certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(1));
        return new HttpsConnectionAdapterOptions { ServerCertificate = WithStoredKey(certificate) };
    }

    public static string Fingerprint(X509Certificate certificate) => certificate.GetCertHashString(HashAlgorithmName.SHA256);

    /// <summary>TLS on Windows cannot use a key that has only ever been in memory.</summary>
    private static X509Certificate2 WithStoredKey(X509Certificate2 certificate) =>
        X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null);
}

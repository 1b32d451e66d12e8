using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Evenlight.Hosting;

/// <summary>Makes a cluster's credentials. The authority's key is thrown away, so nobody can ever sign more.</summary>
internal static class Authority
{
    private const int ValidYears = 10;

    /// <summary>Validity starts this much earlier, for machines whose clocks lag.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromDays(2);

    /// <summary>The text of the seed's file and of the workers'.</summary>
    public static (string Seed, string Worker) Issue()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        string name = $"CN=evenlight-cluster-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
        var request = new CertificateRequest(name, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        using X509Certificate2 authority = request.CreateSelfSigned(DateTimeOffset.UtcNow - ClockSlack, DateTimeOffset.UtcNow.AddYears(ValidYears));
        return (Sign(Credentials.SeedName, authority), Sign(Credentials.WorkerName, authority));
    }

    private static string Sign(string name, X509Certificate2 authority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false));

        // Server and client authentication both: it is the name that tells the seed from a worker.
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new("1.3.6.1.5.5.7.3.1"), new("1.3.6.1.5.5.7.3.2")], critical: false));
        using X509Certificate2 own = request.Create(authority, authority.NotBefore, authority.NotAfter, RandomNumberGenerator.GetBytes(16));
        return $"{own.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n{authority.ExportCertificatePem()}\n";
    }
}

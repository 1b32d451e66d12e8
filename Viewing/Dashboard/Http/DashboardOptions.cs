using Evenlight.Hosting;

namespace Evenlight.Viewing;

/// <summary>How a job is to be watched.</summary>
/// <param name="Address">Absent if there is to be no dashboard.</param>
/// <param name="Token">Off loopback one is made up if this is absent.</param>
/// <param name="CertificateFile">PEM. Off loopback a self-signed certificate is made if this is absent.</param>
/// <param name="KeyFile">PEM, if the key is not in the certificate's file.</param>
/// <param name="Names">Further host names by which browsers reach the dashboard.</param>
internal sealed record DashboardOptions(
    HostPort? Address, string? Token, string? CertificateFile, string? KeyFile, IReadOnlyList<string> Names, bool JsonLog)
{
    /// <summary>Whether another port will do if that of the address is taken.</summary>
    public bool MayMove { get; init; }
}

using Evenlight.Seed;
using Evenlight.Viewing;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary>A job as the command line gives it, with every flag checked.</summary>
/// <param name="Out">As the user typed it.</param>
internal sealed record JobRequest(JobSettings Settings, string Out, ComputeLimits Limits, DashboardOptions Dashboard)
{
    /// <summary>With no flags besides, whatever the environment sets.</summary>
    public static JobRequest Plain(JobSettings settings, string folder) => new(
        settings, folder, ComputeLimits.For(threads: null, memoryBytes: null), new(Address: null, Token: null, CertificateFile: null, KeyFile: null, Names: [], JsonLog: false));
}

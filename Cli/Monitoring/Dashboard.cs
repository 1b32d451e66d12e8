using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>Whatever was asked for to watch a job: the server, the JSON log, both or nothing. Dispose it once the job has its final state.</summary>
internal sealed class Dashboard(LiveJob? live, JobLog? log, IAsyncDisposable? server) : IAsyncDisposable
{
    public static async Task<Dashboard> StartAsync(string folder, string archive, DashboardOptions options, IJobControl job, IWorkerControl workers)
    {
        if (options.Address is null && !options.JsonLog)
        {
            return new Dashboard(null, null, null);
        }

        var live = new LiveJob(job, workers, TimeProvider.System);
        try
        {
            IAsyncDisposable? server = options.Address is null ? null : await ServeAsync(DashboardApi.Of(folder, archive, live), options);
            return new Dashboard(live, JsonLog.Current is { } log ? new JobLog(live, log, TimeProvider.System) : null, server);
        }
        catch
        {
            live.Dispose();
            throw;
        }
    }

    /// <summary>Starts the server and says where it is. No web code is loaded before this is called.</summary>
    public static async Task<IAsyncDisposable> ServeAsync(Func<CancellationToken, ISite> site, DashboardOptions options)
    {
        DashboardServer server = await DashboardServer.StartAsync(site, options);
        if (server.Fingerprint is not null)
        {
            await Console.Error.WriteLineAsync($"The dashboard's certificate is self-signed, with SHA-256 fingerprint {server.Fingerprint}");
        }

        await Console.Error.WriteLineAsync($"Dashboard: {server.Url}");
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        log?.Dispose();
        if (server is not null)
        {
            await server.DisposeAsync();
        }

        live?.Dispose();
    }
}

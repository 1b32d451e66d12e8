using System.Text.Json;
using System.Text.Json.Nodes;
using Evenlight.Hosting;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>Posts a running job's status in its output folder, so that <c>status DIR</c> says what the dashboard would.</summary>
internal sealed class StatusBulletin : IDisposable
{
    /// <summary>Among the temporary files, which go when the job ends and when the next begins.</summary>
    private const string FileName = $"{DataRoutes.IncomingFolder}/status.json";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private readonly Timer timer;
    private string? posted;
    private bool isStopped;

    public StatusBulletin(string folder, IJobControl job, IWorkerControl workers) =>
        timer = new(_ => Post(Path.Combine(folder, FileName), job, workers), null, Interval, Interval);

    /// <summary>Null if there is none yet.</summary>
    public static JsonObject? Read(string folder)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllBytes(Path.Combine(folder, FileName))) as JsonObject;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isStopped = true;
        }
    }

    private void Post(string path, IJobControl job, IWorkerControl workers)
    {
        if (!gate.TryEnter())
        {
            return;
        }

        try
        {
            JsonObject status = JobStatus.OfLiveJob(job.Progress(), workers.Snapshot(), DateTimeOffset.UtcNow);
            status["live"] = false;
            if (!isStopped && status.ToJsonString() is var text && text != posted)
            {
                File.WriteAllText($"{path}.part", text);
                File.Move($"{path}.part", path, overwrite: true);
                posted = text;
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // Readers then go by the ledger, and the job itself reports what is wrong with the disk.
        }
        finally
        {
            gate.Exit();
        }
    }
}

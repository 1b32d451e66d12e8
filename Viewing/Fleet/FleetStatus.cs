using System.Text.Json;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A camera of a fleet at one moment.</summary>
/// <param name="Trouble">Why its last run failed, if it did.</param>
/// <param name="Status">That of its job.</param>
internal sealed record CameraReport(string Name, TimeSpan? StaleAfter, string? Trouble, JsonObject Status);

/// <summary>Where a fleet stands: a status like a job's, of all its cameras together, with a list of them that has the worst first.</summary>
internal static class FleetStatus
{
    /// <summary>Within the fleet's folder. No camera's name begins with a dot.</summary>
    public const string OwnFolder = ".fleet";

    private const string RosterFile = "cameras.json";
    private const int RosterVersion = 1;

    public static bool IsFleet(string folder) => File.Exists(Path.Combine(folder, OwnFolder, RosterFile));

    /// <summary>Leaves in the fleet's folder what its cameras' own cannot tell.</summary>
    public static void WriteRoster(OutputFolder own, IEnumerable<CameraReport> cameras) => own.Write(RosterFile, stream =>
    {
        using var writer = new Utf8JsonWriter(stream, new() { Indented = true });
        new JsonObject { ["format_version"] = RosterVersion, ["cameras"] = Json.List(cameras, Entry) }.WriteTo(writer);
    });

    /// <exception cref="InputException">Its list of cameras cannot be read.</exception>
    public static JsonObject OfFolder(string folder)
    {
        string path = Path.Combine(folder, OwnFolder, RosterFile);
        try
        {
            JsonNode roster = JsonNode.Parse(File.ReadAllBytes(path))!;
            return (int)roster["format_version"]! > RosterVersion ? throw new InputException($"{path} was written by a newer version of Evenlight; upgrade to read it.") : Of(
                [.. roster["cameras"]!.AsArray().Select(camera => OfCamera(folder, camera!))], cluster: null, isWatching: OutputFolder.IsInUse(Path.Combine(folder, OwnFolder)));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException or InvalidOperationException or NullReferenceException or ArgumentNullException)
        {
            throw new InputException($"Cannot read {path}; the next start of the fleet writes it anew.", failure);
        }
    }

    /// <summary>A camera's own status, and why that is empty if its folder has a ledger that cannot be read.</summary>
    public static (JsonObject Status, string? Trouble) Stored(string folder)
    {
        try
        {
            return (JobStatus.OfFolder(folder), null);
        }
        catch (InputException fault)
        {
            return (JobStatus.OfTallies(new([]), JobStatus.Paused, JobStatus.Interrupted), File.Exists(Path.Combine(folder, LedgerSchema.FileName)) ? fault.Message : null);
        }
    }

    /// <param name="cluster">Present in the fleet's own process.</param>
    /// <param name="isWatching">Whether the fleet is running.</param>
    public static JsonObject Of(IReadOnlyList<CameraReport> cameras, WorkersSnapshot? cluster, bool isWatching)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        JsonObject[] entries = [.. cameras.Select(camera => Described(camera, now)).OrderByDescending(entry => (entry["trouble"] is not null, (bool)entry["stale"]!, Count(entry, "pending") > 0))
            .ThenBy(entry => (bool)entry["stale"]! ? Staleness.LastGood(entry) ?? DateTimeOffset.MinValue : DateTimeOffset.MaxValue)
            .ThenByDescending(entry => Count(entry, "pending"))
            .ThenBy(entry => (string)entry["name"]!, StringComparer.Ordinal)];
        bool Any(string state) => entries.Any(entry => (string?)entry["state"] == state);
        long Sum(string count) => entries.Sum(entry => Count(entry, count));

        (string state, string phase) = isWatching ? (cluster is { Paused: true } ? JobStatus.Paused : JobStatus.Running, (Any(JobStatus.Running) ? JobPhase.Working : JobPhase.Watching).Name())
            : Any(JobStatus.Failed) ? (JobStatus.Failed, JobStatus.Failed)
            : Any(JobStatus.Paused) ? (JobStatus.Paused, JobStatus.Interrupted)
            : (JobStatus.Done, JobStatus.Done);
        JsonObject status = JobStatus.Common(
            state, phase, JobStatus.Counts(Sum("total"), Sum("ok"), Sum("skipped"), Sum("failed")), (double)Sum("done") / Math.Max(Sum("total"), 1));
        status[Staleness.Field] = entries.MinBy(entry => Staleness.LastGood(entry) ?? DateTimeOffset.MinValue)?[Staleness.Field]?.DeepClone();
        status["cameras"] = new JsonArray(entries);
        return cluster is null ? status : JobStatus.WithCluster(status, cluster, cluster.WaitsForWorkers && phase == JobPhase.Working.Name(), now);
    }

    private static long Count(JsonNode status, string name) => (long)status["frames"]![name]!;

    private static CameraReport OfCamera(string fleet, JsonNode entry)
    {
        string name = Path.GetFileName((string)entry["name"]!);
        (JsonObject status, string? trouble) = Stored(Path.Combine(fleet, name));
        return new(name, (double?)entry["staleAfterSeconds"] is { } seconds ? TimeSpan.FromSeconds(seconds) : null, (string?)entry["trouble"] ?? trouble, status);
    }

    private static JsonObject Entry(CameraReport camera) =>
        new() { ["name"] = camera.Name, ["staleAfterSeconds"] = camera.StaleAfter?.TotalSeconds, ["trouble"] = camera.Trouble };

    private static JsonObject Described(CameraReport camera, DateTimeOffset now)
    {
        JsonObject entry = Entry(camera);
        foreach (string field in (string[])["state", "phase", "frames", "fraction", "framesPerSecond", "secondsLeft", "stages", Staleness.Field, JobStatus.GoodFrameId])
        {
            entry[field] = camera.Status[field]?.DeepClone();
        }

        entry["state"] = camera.Trouble is null ? (string?)entry["state"] : JobStatus.Failed;
        entry["stale"] = camera.StaleAfter is { } after && Staleness.IsStale(entry, after, now);
        entry["lastGoodInstant"] = Json.Instant(Staleness.LastGood(entry));
        return entry;
    }
}

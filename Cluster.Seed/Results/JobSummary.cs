namespace Evenlight.Seed;

/// <param name="SingleFrames">Its frames that had too few others for a median, and were treated one by one.</param>
internal sealed record ViewSummary(
    int Id, int Width, int Height, long Frames, int Subsequences, long SingleFrames, DateTime? First, DateTime? Last);

/// <param name="Source">The first frame of the new camera.</param>
internal sealed record CameraChangeSummary(int View, string Source, DateTime? Time, string Detail);

/// <summary>What an output folder holds, whichever runs made it.</summary>
/// <param name="FirstFailure">The earliest failed frame with its cause, if any failed.</param>
internal sealed record JobSummary(
    Tallies Frames, List<ViewSummary> Views, List<CameraChangeSummary> CameraChanges, string TimeRule, string? FirstFailure)
{
    /// <summary>Whether this run found nothing to do.</summary>
    public bool WasUpToDate { get; init; }

    public bool Succeeded => Frames[FrameStatus.Ok] > 0 && Frames[FrameStatus.Failed] == 0;

    /// <summary>Why the job did not succeed, if it did not.</summary>
    public string? Failure(JobSettings settings) => FirstFailure is not null
        ? $"{Frames[FrameStatus.Failed]:N0} frame{(Frames[FrameStatus.Failed] == 1 ? "" : "s")} failed, and will be tried again by the same command. The first was {FirstFailure}"
        : Frames.Total == 0 ? $"No frames are left in {settings.Archive}."
        : Succeeded ? null
        : $"No frame was usable; {FramesCsv.FileName} says why for each, and --keep takes a reason back.";

    public static JobSummary Read(Database ledger) => new(
        Tallies.Read(ledger),
        ledger.List(
            """
            SELECT view, width, height, sum(listed), count(*), sum(iif(method = 'single-frame', listed, 0)),
                min((SELECT time FROM frames WHERE subsequence = own.id AND status <> 'retired' ORDER BY position LIMIT 1)),
                max((SELECT time FROM frames WHERE subsequence = own.id AND status <> 'retired' ORDER BY position DESC LIMIT 1))
            FROM (
                SELECT id, view, method, frames - (SELECT count(*) FROM frames INDEXED BY frames_retired WHERE subsequence = subsequences.id AND status = 'retired') AS listed
                FROM subsequences) AS own
            JOIN views ON views.id = view WHERE listed > 0 GROUP BY view ORDER BY view
            """,
            row => new ViewSummary(row.Count(), row.Count(), row.Count(), row.Number(), row.Count(), row.Number(), row.Time(), row.Time())),
        ledger.List(
            """
            SELECT change.view, source, change.time, change.detail
            FROM camera_changes AS change CROSS JOIN frames ON id = frame ORDER BY position
            """,
            row => new CameraChangeSummary(row.Count(), row.Text(), row.Time(), row.Text())),
        ledger.List("SELECT value FROM facts WHERE name = $1", row => row.Text(), Fact.TimeRule)[0],
        ledger.List("SELECT source || ': ' || detail FROM frames WHERE status = 'failed' ORDER BY position LIMIT 1", row => row.Text())
            .FirstOrDefault());
}

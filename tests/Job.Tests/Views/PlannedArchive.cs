using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

/// <summary>Frames that were surveyed and planned, with the atlas stored and loaded between windows as the job does it.</summary>
internal sealed record PlannedArchive(Snapshot[] Frames, Placement[] Placements, Atlas Atlas)
{
    public List<string> Warnings { get; private init; } = [];

    public string?[] Reasons => [.. Placements.Select(frame => frame is Placement.Failed ? "failed" : (frame as Placement.Skipped)?.Reason)];

    public int[] Views => [.. Placements.Select(frame => (frame as Placement.Placed)?.View ?? 0)];

    /// <param name="lost">A frame that can be surveyed, and not read again.</param>
    public static async Task<PlannedArchive> OfAsync(
        Snapshot[] frames, string? keep = null, int windowSize = ViewPlanner.WindowSize, Cores? cores = null, int? lost = null)
    {
        byte[]?[] files = [.. frames.Select(frame => frame.Encode())];
        var pool = new DirectPool(frame => files[frame.Id] ?? throw new IOException("The share has gone.")) { Cores = cores ?? Cores.One };
        FrameRef[] names = [.. frames.Select((_, index) => new FrameRef(index, $"{index}.jpg", 0, "1", false))];
        var surveys = (SurveyResult)(await pool.RunAsync(new SurveyWork([.. names]), default)).Results[0];
        if (lost is { } index)
        {
            files[index] = null;
            pool.ForgetCache();
        }

        Dictionary<string, AtlasRecord> ledger = [];
        (List<Placement> placements, List<string> warnings) = ([], []);
        var settings = new ViewSettings(keep is null ? [] : [keep], null);
        foreach (SurveyedFrame[] window in names.Select((name, i) => new SurveyedFrame(name, i, frames[i].Time, surveys.Frames[i])).Chunk(windowSize))
        {
            WindowPlan plan = await ViewPlanner.PlaceAsync(window, [], Atlas.Load(ledger.Values), settings, pool, default);
            placements.AddRange(plan.Placements);
            warnings.AddRange(plan.Warnings);
            foreach (AtlasRecord record in plan.Changed)
            {
                ledger[record.Key] = record;
            }
        }

        Assert.Equal(frames.Length, placements.Count);
        return new(frames, [.. placements], Atlas.Load(ledger.Values)) { Warnings = warnings };
    }

    public Placement.Placed Placed(int index) => Assert.IsType<Placement.Placed>(Placements[index]);

    /// <summary>In canvas pixels, against the first frame of the same view.</summary>
    public double ErrorOf(int index)
    {
        (Homography, Homography) Maps(int i) => (Frames[i].ToScene, Homography.FromRows(Placed(i).Pose.SourceToCanvas.AsSpan()));
        int first = Array.IndexOf(Views, Placed(index).View);
        return Misalignment.Between(Maps(first), Maps(index), Frames[first].Image.Width, Frames[first].Image.Height);
    }

    public double WorstError() => Enumerable.Range(0, Frames.Length).Max(ErrorOf);
}

using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Jobs;
using Evenlight.Messages;
using Evenlight.Rendering;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Benchmarks;

/// <summary>
/// Plans a rendered pan-tilt camera: 52 partly overlapping positions, visited in turn through four years of seasons.
/// Arguments: the days between rounds (14), and a folder that keeps the frames for the next time.
/// </summary>
internal static class ViewsBenchmark
{
    private const int Columns = 13, Positions = 52, Width = 320, Height = 240, Days = 1461;

    /// <summary>In frames: neighbours share 70% of their width, and 40% of their height.</summary>
    private const double Pan = 0.3, Tilt = 0.6;

    public static async Task<int> RunAsync(string[] args)
    {
        int daysApart = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 14;
        using var temporary = new TempFolder();
        string archive = args.Length > 1 ? args[1] : temporary["archive"];
        ArchiveOptions options = Story(daysApart);
        if (!Directory.Exists(archive))
        {
            RenderedArchive.Write(archive, options, Cores.All);
        }

        Shot[] shots = [.. options.Shots()];
        (List<Placement> placements, Atlas atlas) = await PlanAsync(archive, temporary["out"], options, shots);

        // A view belongs to the position that most of its frames have, and a position to one view only.
        Placement.Placed[][] right = [.. placements.OfType<Placement.Placed>()
            .GroupBy(frame => (frame.View, Position: frame.FrameId % Positions))
            .OrderByDescending(frames => frames.Count())
            .DistinctBy(frames => frames.Key.View)
            .DistinctBy(frames => frames.Key.Position)
            .Select(frames => frames.ToArray())];
        double[] drifts = [.. right.Select(view => Distance(view[0], view[^1], shots)).Order()];
        double[] errors = [.. right.SelectMany(view => view.Skip(1).Select(frame => Distance(view[0], frame, shots))).Order()];
        Console.WriteLine($"{shots.Length} frames, {atlas.Views.Length} views, {atlas.References.Length} references");
        Console.WriteLine($"in the right view: {(double)right.Sum(view => view.Length) / shots.Length:P2}");
        Console.WriteLine($"skipped: {placements.Count(frame => frame is not Placement.Placed)}");
        Console.WriteLine($"with a borrowed pose: {placements.Count(frame => frame is Placement.Placed { Borrowed: true })}");
        Console.WriteLine($"drift from first frame to last: median {drifts[drifts.Length / 2]:F3} px, worst view {drifts[^1]:F3} px");
        Console.WriteLine($"any frame against the first: median {errors[errors.Length / 2]:F3} px, worst {errors[^1]:F3} px");
        return 0;
    }

    private static ArchiveOptions Story(int daysApart) => new()
    {
        Scene = new SceneOptions { Width = Width, Height = Height, Span = 1.2 + ((Columns - 1) * Pan), Relief = 0.5f },
        Frames = Positions * ((Days / daysApart) + 1),
        Start = new DateTime(2020, 5, 1),
        Interval = TimeSpan.FromDays((double)daysApart / Positions),
        Nights = true,
        Seasons = true,
        OvercastShare = 0.4f,
        Shake = 2,
        Template = new Shot { People = 20, Vehicles = 6, Noise = 0.01f, Clock = true },
        Adjust = (index, shot) =>
        {
            (int round, int position) = Math.DivRem(index, Positions);
            double x = ((position % Columns) - ((Columns - 1) / 2.0)) * Pan * Width, y = ((position / Columns) - 1.5) * Tilt * Height;

            // A round takes under an hour, and begins at another time of day each time.
            return shot with
            {
                Time = new DateTime(2020, 5, 1, 9, 0, 0).AddDays(round * daysApart).AddMinutes((round * 137 % 300) + position),
                FrameToHome = shot.FrameToHome.Then(Homography.Translation(x, y)),
            };
        },
    };

    private static async Task<(List<Placement>, Atlas)> PlanAsync(string archive, string output, ArchiveOptions options, Shot[] shots)
    {
        Directory.CreateDirectory(output);
        await using JobNode node = new(new JobFolders(output, archive, null), ComputeLimits.For(null, null), TaskRunner.Run, Console.Error.WriteLine);
        (List<Placement> placements, Atlas atlas) = ([], Atlas.Empty);
        IEnumerable<FrameRef> names = shots.Select((shot, index) => new FrameRef(index, options.Name(shot.Time), 0, "1", false));
        foreach (FrameRef[] frames in names.Chunk(ViewPlanner.WindowSize))
        {
            TaskOutcome surveyed = await node.Pool.RunAsync(new SurveyWork([.. frames]), CancellationToken.None);
            SurveyedFrame[] window = [.. frames
                .Zip(((SurveyResult)surveyed.Results[0]).Frames, (frame, survey) => new SurveyedFrame(frame, frame.Id, shots[frame.Id].Time, survey))];
            WindowPlan plan = await ViewPlanner.PlaceAsync(window, [], atlas, ViewSettings.Default, node.Pool, CancellationToken.None);
            placements.AddRange(plan.Placements);
            atlas = plan.Atlas;
        }

        return (placements, atlas);
    }

    private static double Distance(Placement.Placed first, Placement.Placed second, Shot[] shots) => Misalignment.Between(
        (shots[first.FrameId].FrameToHome, Homography.FromRows(first.Pose.SourceToCanvas.AsSpan())),
        (shots[second.FrameId].FrameToHome, Homography.FromRows(second.Pose.SourceToCanvas.AsSpan())),
        Width,
        Height);
}

using System.Collections.Immutable;
using Evenlight.Messages;
using Evenlight.Worker;

namespace Evenlight.Job.Tests;

/// <summary>Tasks with the right shape for scheduling, whose frames are named by their numbers.</summary>
internal static class SampleWork
{
    private static readonly Pose Still = new([1, 0, 0, 0, 1, 0, 0, 0, 1]);

    public static FrameRef Frame(long id) => new(id, $"{id}.jpg", 4, "1", Filtered: false);

    public static SurveyWork Survey(params IEnumerable<long> frames) => new([.. frames.Select(Frame)]);

    public static ReconstructWork Reconstruct(Canvas canvas) => new(
        canvas,
        [.. Enumerable.Range(0, ReconstructWork.LargestSample).Select(id => new PosedFrame(Frame(id), Still))],
        ReflectanceMethod.Anchored,
        [0, 0, 0],
        FindInvariantAngle: false,
        "reflectance.png",
        "statistics",
        []);

    /// <summary>Writes <c>clean/day/ID.jpg</c> for each frame.</summary>
    public static RelightWork Relight(string background, params IEnumerable<long> frames) => new(
        new(64, 48),
        ReflectanceMethod.Anchored,
        new(new(background, "1"), new(background, "1")),
        null,
        [],
        null,
        null,
        null,
        Denoise: false,
        KeepsShadows: false,
        [.. frames.Select(id => new RelightItem(Frame(id), Still, 0, null, new($"clean/day/{id}.jpg", null, null, null, null, null, null)))]);

    /// <summary>A result that names the task's frames.</summary>
    public static SurveyResult Echo(Work work, ImmutableArray<byte>? description = null) =>
        new([.. work.Subjects().Select(frame => new FrameSurvey(frame.Id, [], null, null, null, description ?? []))]);

    /// <summary>A stage that writes each frame's bytes as its output.</summary>
    public static SurveyResult Copy(Work work, ITaskContext context)
    {
        foreach ((FrameRef frame, string path) in work.Subjects().Zip(work.Outputs()))
        {
            context.Write(path, context.Read(frame).Span);
        }

        return Echo(work);
    }

    /// <summary>Frames 0 to 3, which hold <c>pic0</c> to <c>pic3</c>.</summary>
    public static void WriteArchive(string folder)
    {
        Directory.CreateDirectory(folder);
        for (int id = 0; id < 4; id++)
        {
            File.WriteAllText(Path.Combine(folder, $"{id}.jpg"), $"pic{id}");
        }
    }

    public static long[] FramesOf(IEnumerable<WorkResult> results) =>
        [.. results.Cast<SurveyResult>().SelectMany(result => result.Frames).Select(frame => frame.FrameId)];
}

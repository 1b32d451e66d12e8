using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Job.Tests;

/// <summary>Tasks with the right shape for scheduling, whose frames are named by their numbers.</summary>
internal static class SampleWork
{
    public static readonly Canvas FullHd = new(1920, 1080);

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
        "statistics");

    /// <summary>Writes <c>clean/day/ID.jpg</c> for each frame.</summary>
    public static RelightWork Relight(string background, params IEnumerable<long> frames) => new(
        new(64, 48),
        ReflectanceMethod.Anchored,
        new(new(background, "1"), new(background, "1")),
        null,
        null,
        null,
        null,
        Denoise: false,
        [.. frames.Select(id => new RelightItem(Frame(id), Still, 0, null, new($"clean/day/{id}.jpg", null, null, null, null)))]);

    /// <summary>A result that names the task's frames.</summary>
    public static SurveyResult Echo(Work work, ImmutableArray<byte>? description = null) =>
        new([.. work.Subjects().Select(frame => new FrameSurvey(frame.Id, [], null, null, null, description ?? []))]);

    public static long[] FramesOf(IEnumerable<WorkResult> results) =>
        [.. results.Cast<SurveyResult>().SelectMany(result => result.Frames).Select(frame => frame.FrameId)];
}

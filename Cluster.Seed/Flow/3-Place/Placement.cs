using System.Collections.Immutable;
using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A frame that decoded, and so has traits and a description.</summary>
/// <param name="Time">As the camera's clock showed it, in any zone. Absent if there is none, or only a file time.</param>
/// <param name="SunElevation">In degrees, if both the place and the zone are known.</param>
/// <param name="IsWanted">Whether the user has said to keep it, whatever it shows.</param>
internal sealed record SurveyedFrame(FrameRef Frame, long Position, DateTime? Time, FrameSurvey Survey, float? SunElevation = null, bool IsWanted = false);

/// <summary>One of the frames from all over the archive that every window is judged with, since a window may hold nothing but nights.</summary>
internal sealed record Witness(long FrameId, long Position, Sighting Sighting);

/// <param name="Keep">Codes of <see cref="SkipReason"/> that are not to skip a frame.</param>
/// <param name="IgnoreMask">An image in the output folder, of any size: white where alignment must not look.</param>
internal sealed record ViewSettings(ImmutableHashSet<string> Keep, FileRef? IgnoreMask)
{
    public static ViewSettings Default { get; } = new([], null);

    /// <summary>False to take the camera to be steady.</summary>
    public bool Aligns { get; init; } = true;

    public bool Keeps(WindowFrame frame, string reason) => frame.IsWanted || Keep.Contains(reason);
}

/// <summary>What planning decided for one frame.</summary>
internal abstract record Placement(long FrameId)
{
    /// <param name="View">The <see cref="Seed.View.Id"/>.</param>
    /// <param name="Agreement">From 0 to 1: how well the frame matches its reference. High means few shadows and little change, and 0 that its pose is a guess.</param>
    /// <param name="Sharpness">See <see cref="Algorithms.Survey.Optics"/>.</param>
    /// <param name="Noise">In 8-bit codes of the reduced picture.</param>
    /// <param name="Borrowed">Whether the frame could not be registered, and has the pose of a neighbour.</param>
    /// <param name="Kept">The reason for which it would have been skipped, but for <see cref="ViewSettings.Keep"/>.</param>
    public sealed record Placed(long FrameId, int View, Pose Pose, float Agreement, float Sharpness, float Noise, bool Borrowed, string? Kept = null)
        : Placement(FrameId);

    /// <param name="Reason">A code of <see cref="SkipReason"/>.</param>
    /// <param name="Detail">The evidence, in words.</param>
    public sealed record Skipped(long FrameId, string Reason, string Detail) : Placement(FrameId);

    /// <summary>The frame's task failed every try.</summary>
    public sealed record Failed(long FrameId, string Cause) : Placement(FrameId);
}

/// <param name="Placements">One for each frame of the window, in its order.</param>
/// <param name="Atlas">To plan the next window with.</param>
/// <param name="Changed">The atlas's records to insert or replace, in the transaction that stores the placements.</param>
internal sealed record WindowPlan(ImmutableArray<Placement> Placements, Atlas Atlas, ImmutableArray<AtlasRecord> Changed)
{
    /// <summary>Sentences for the user, where the evidence could not decide.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

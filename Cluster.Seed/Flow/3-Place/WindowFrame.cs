using System.Collections.Immutable;
using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <param name="Pose">From the frame's pixels to those of the reference's founder.</param>
internal sealed record ReferenceFit(AtlasReference Reference, Homography Pose, FitQuality Quality)
{
    public Homography ToCanvas => Pose.Then(Reference.ToCanvas);

    public static ReferenceFit From(Fit fit, IReadOnlyList<AtlasReference> tried) =>
        new(
            tried[fit.Reference],
            Homography.FromRows(fit.Pose.SourceToCanvas.AsSpan()),
            new FitQuality(fit.Support, fit.Agreement, fit.Displacement));
}

/// <summary>What a frame's window and the archive's witnesses show of it. See <see cref="StreamFaults"/>.</summary>
internal readonly record struct FrameContext(NightEvidence Night, bool IsStill, bool IsFrozen, bool IsInfraredTwin, bool HasLastingBlank, bool HasOwnSeam)
{
    /// <inheritdoc cref="WrongTurns"/>
    public bool IsWronglyTurned { get; init; }
}

/// <summary>A frame, and what planning has found out about it so far.</summary>
internal sealed class WindowFrame
{
    public WindowFrame(int index, SurveyedFrame surveyed)
    {
        (Index, Frame, Position, IsWanted) = (index, surveyed.Frame, surveyed.Position, surveyed.IsWanted);
        Size = new Canvas(surveyed.Survey.Traits!.Width, surveyed.Survey.Traits.Height);
        (Level, Stored) = (surveyed.Survey.Traits.Level, surveyed.Survey.AsStored);
        Sighting = new(FrameDescription.FromBytes(surveyed.Survey.Description.AsSpan()), surveyed.Time, surveyed.SunElevation);
    }

    /// <summary>Its place in the window.</summary>
    public int Index { get; }

    public FrameRef Frame { get; }

    /// <summary>Its place in the archive.</summary>
    public long Position { get; }

    /// <inheritdoc cref="SurveyedFrame" path="/param[@name='IsWanted']"/>
    public bool IsWanted { get; }

    public Canvas Size { get; }

    /// <inheritdoc cref="FrameTraits" path="/param[@name='Level']"/>
    public ImmutableArray<float> Level { get; }

    /// <inheritdoc cref="FrameSurvey" path="/param[@name='AsStored']"/>
    public StoredPicture? Stored { get; }

    public Sighting Sighting { get; }

    public FrameDescription Description => Sighting.Description;

    public Descriptor Descriptor => Sighting.Descriptor;

    public FrameContext Among { get; set; }

    /// <summary>The ids of the references that it has been registered to.</summary>
    public HashSet<int> Tried { get; } = [];

    /// <summary>The best so far.</summary>
    public ReferenceFit? Fit { get; set; }

    /// <summary>A view that it fitted too faintly for the pose to be believed.</summary>
    public int? GlimpsedView { get; set; }

    public FrameTear? Tear { get; set; }

    /// <summary>Why its task failed, if it did.</summary>
    public string? Failure { get; set; }

    /// <summary>Whether another reference could still do better for it.</summary>
    public bool IsOpen => Failure is null && Fit is not { Quality.IsFirm: true };
}

using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <param name="Pose">From the frame's pixels to those of the reference's founder.</param>
internal sealed record ReferenceFit(AtlasReference Reference, Homography Pose, FitQuality Quality)
{
    public Homography ToCanvas => Pose.Then(Reference.Founder.For(Reference.Founder.Size));

    public static ReferenceFit From(Fit fit, IReadOnlyList<AtlasReference> tried) =>
        new(
            tried[fit.Reference],
            Homography.FromRows(fit.Pose.SourceToCanvas.AsSpan()),
            new FitQuality(fit.Support, fit.Agreement, fit.Displacement));
}

/// <summary>A frame, and what planning has found out about it so far.</summary>
internal sealed class WindowFrame
{
    public WindowFrame(int index, SurveyedFrame surveyed)
    {
        (Index, Frame, Time) = (index, surveyed.Frame, surveyed.Time);
        Size = new Canvas(surveyed.Survey.Traits!.Width, surveyed.Survey.Traits.Height);
        Description = FrameDescription.FromBytes(surveyed.Survey.Description.AsSpan());
        Descriptor = new Descriptor(Description.DescriptorCodes);
        Blank = BlankFrames.Judge(Description);
    }

    /// <summary>Its place in the window.</summary>
    public int Index { get; }

    public FrameRef Frame { get; }

    public DateTime? Time { get; }

    public Canvas Size { get; }

    public FrameDescription Description { get; }

    public Descriptor Descriptor { get; }

    /// <summary>Why it shows no scene, if it does not.</summary>
    public Verdict? Blank { get; }

    /// <summary>Against the days of the archive at large, before its view is known.</summary>
    public NightEvidence Suspicion { get; set; }

    /// <summary>Whether another frame has the very same pixels, but for a clock.</summary>
    public bool IsStill { get; set; }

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

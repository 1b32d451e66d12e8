using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <param name="References">The likeliest first. Those after one that fits firmly are not tried.</param>
[MemoryPackable]
internal sealed partial record RegisterItem(FrameRef Frame, ImmutableArray<FileRef> References);

/// <summary>Align each frame to the best of its references, and check it for tears.</summary>
[MemoryPackable]
internal sealed partial record RegisterWork(ImmutableArray<RegisterItem> Items) : Work
{
    public override Stage Stage() => Messages.Stage.Register;

    public override IEnumerable<FrameRef> Subjects() => Items.Select(item => item.Frame);

    public override IEnumerable<FileRef> Inputs() => Items.SelectMany(item => item.References).Distinct();

    public override ImmutableArray<Work> PerFrame() => [.. Items.Select(item => new RegisterWork([item]))];
}

[MemoryPackable]
internal sealed partial record RegisterResult(ImmutableArray<FrameFit> Frames) : WorkResult;

/// <param name="Fit">Absent if the frame fits none of its references, not even faintly.</param>
[MemoryPackable]
internal sealed partial record FrameFit(long FrameId, Fit? Fit, FrameTear? Tear);

/// <summary>How a frame, or a new reference, lies on a reference.</summary>
/// <param name="Reference">An index into the references that were to be tried.</param>
/// <param name="Pose">Leads to the pixels of the frame that the reference was founded on, not yet to the canvas.</param>
/// <param name="Support">The share of the reference that was found again, from 0 to 1.</param>
/// <param name="Agreement">The mean correlation with the reference, from 0 to 1.</param>
/// <param name="Displacement">How far the centre has moved, as a share of the longer side.</param>
[MemoryPackable]
internal sealed partial record Fit(int Reference, Pose Pose, float Support, float Agreement, float Displacement);

/// <param name="Row">Where the displaced part begins, as a share of the height.</param>
/// <param name="Shift">How far from its place it lies, as a share of the width.</param>
[MemoryPackable]
internal sealed partial record FrameTear(float Row, float Shift);

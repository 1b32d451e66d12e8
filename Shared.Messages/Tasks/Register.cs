using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>Align each frame to the first of the references that it fits.</summary>
[MemoryPackable]
internal sealed partial record RegisterWork(ImmutableArray<FrameRef> Frames, ImmutableArray<FileRef> References) : Work
{
    public override Stage Stage() => Messages.Stage.Register;

    public override IEnumerable<FrameRef> Subjects() => Frames;

    public override IEnumerable<FileRef> Inputs() => References;

    public override ImmutableArray<Work> PerFrame() => [.. Frames.Select(frame => this with { Frames = [frame] })];
}

[MemoryPackable]
internal sealed partial record RegisterResult(ImmutableArray<Pose?> Poses) : WorkResult;

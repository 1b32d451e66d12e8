using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>Build a reference from frames that agree, and place it on the canvas of a known view if it fits one.</summary>
[MemoryPackable]
internal sealed partial record ReferenceWork(ImmutableArray<FrameRef> Frames, ImmutableArray<FileRef> Known, string Output) : Work
{
    public override Stage Stage() => Messages.Stage.Reference;

    public override IEnumerable<FrameRef> Subjects() => Frames;

    public override IEnumerable<FileRef> Inputs() => Known;

    public override IEnumerable<string> Outputs() => [Output];
}

[MemoryPackable]
internal sealed partial record ReferenceResult(int? Parent) : WorkResult;

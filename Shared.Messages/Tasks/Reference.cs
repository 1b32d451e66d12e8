using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>Build a reference from those frames that agree with the first, and register it to known references.</summary>
/// <param name="Unlike">Other frames, in other light or of other views: what they share with the first is an overlay.</param>
/// <param name="Known">The oldest first. Those after one that fits firmly are not tried.</param>
/// <param name="IgnoreMask">An image that is white where alignment must not look.</param>
[MemoryPackable]
internal sealed partial record ReferenceWork(
    ImmutableArray<FrameRef> Frames, ImmutableArray<FrameRef> Unlike, ImmutableArray<FileRef> Known, FileRef? IgnoreMask, string Output) : Work
{
    public override Stage Stage() => Messages.Stage.Reference;

    public override IEnumerable<FrameRef> Subjects() => Frames;

    public override IEnumerable<FrameRef> FramesRead() => Frames.Concat(Unlike);

    public override IEnumerable<FileRef> Inputs() => IgnoreMask is null ? Known : Known.Append(IgnoreMask);

    public override IEnumerable<string> Outputs() => [Output];
}

/// <param name="Members">The indexes of the frames that agreed.</param>
/// <param name="Substance">The share of the picture in which they share texture, from 0 to 1.</param>
/// <param name="Links">One for each known reference that it fits, if only faintly.</param>
/// <param name="Flows">Whether a large part of the scene moves steadily against the rest.</param>
/// <param name="HasMarkedLens">Whether something on the lens stays in place while the scene shakes.</param>
[MemoryPackable]
internal sealed partial record ReferenceResult(ImmutableArray<int> Members, float Substance, ImmutableArray<Fit> Links, bool Flows = false, bool HasMarkedLens = false) : WorkResult;

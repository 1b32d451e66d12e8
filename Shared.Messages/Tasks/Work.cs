using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>The kinds of task, in the order of the flow.</summary>
internal enum Stage
{
    Survey,
    Reference,
    Register,
    Reconstruct,
    Look,
    Relight,
}

/// <summary>
/// What one task computes. The result and the output bytes depend on nothing but this record and the
/// files that it names, so a task may run anywhere, and any number of times.
/// </summary>
[MemoryPackable]
[MemoryPackUnion(0, typeof(SurveyWork))]
[MemoryPackUnion(1, typeof(ReferenceWork))]
[MemoryPackUnion(2, typeof(RegisterWork))]
[MemoryPackUnion(3, typeof(ReconstructWork))]
[MemoryPackUnion(4, typeof(LookWork))]
[MemoryPackUnion(5, typeof(RelightWork))]
internal abstract partial record Work
{
    public abstract Stage Stage();

    /// <summary>The frames that the task is about: those that fail if it does.</summary>
    public abstract IEnumerable<FrameRef> Subjects();

    /// <summary>Every frame that the task may read.</summary>
    public virtual IEnumerable<FrameRef> FramesRead() => Subjects();

    /// <summary>The files of the output folder that the task may read.</summary>
    public virtual IEnumerable<FileRef> Inputs() => [];

    /// <summary>The only paths within the output folder that the task may write.</summary>
    public virtual IEnumerable<string> Outputs() => [];

    /// <summary>Bytes that the task needs at least, beyond what a worker has cached.</summary>
    public virtual long MemoryBytes() => 0;

    /// <summary>
    /// One task for each frame, which together give the same results as this one.
    /// Empty if the frames are only of use together.
    /// </summary>
    public virtual ImmutableArray<Work> PerFrame() => [];
}

/// <summary>What a task reports, beside the files that it wrote.</summary>
[MemoryPackable]
[MemoryPackUnion(0, typeof(SurveyResult))]
[MemoryPackUnion(1, typeof(ReferenceResult))]
[MemoryPackUnion(2, typeof(RegisterResult))]
[MemoryPackUnion(3, typeof(ReconstructResult))]
[MemoryPackUnion(4, typeof(LookResult))]
[MemoryPackUnion(5, typeof(RelightResult))]
internal abstract partial record WorkResult;

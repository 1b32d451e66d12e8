using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

internal enum ReflectanceMethod
{
    /// <summary>Median gradients, held at low frequencies to the least shadowed light.</summary>
    Anchored,

    /// <summary>Median gradients alone.</summary>
    Weiss,

    /// <summary>Too few frames for a median: shadows are removed from each frame by itself.</summary>
    SingleFrame,
}

[MemoryPackable]
internal sealed partial record PosedFrame(FrameRef Frame, Pose Pose);

/// <summary>A frame that others may take as a look-alike, if they are of another day.</summary>
[MemoryPackable]
internal sealed partial record DatedFrame(FrameRef Frame, Pose Pose, DateTime Time);

/// <summary>What a worker loads a subsequence's backdrop from, to relight its frames.</summary>
/// <param name="Reflectance">The 16-bit PNG product.</param>
/// <param name="Statistics">What the sample showed about each pixel: where the sky and the overlays are, how much it varies, and how good frames look.</param>
[MemoryPackable]
internal sealed partial record BackdropFiles(FileRef Reflectance, FileRef Statistics);

/// <summary>Compute the reflectance of a subsequence from a sample of its frames.</summary>
/// <param name="Level">The <see cref="FrameTraits.Level"/> that the reflectance is to have.</param>
/// <param name="FindInvariantAngle">Whether relighting will need the angle of the invariant image.</param>
/// <param name="Thumbnails">The frames whose light is to be kept in small with the statistics.</param>
/// <param name="Hidden">What no picture may show.</param>
[MemoryPackable]
internal sealed partial record ReconstructWork(
    Canvas Canvas,
    ImmutableArray<PosedFrame> Sample,
    ReflectanceMethod Method,
    ImmutableArray<float> Level,
    bool FindInvariantAngle,
    string ReflectancePath,
    string StatisticsPath,
    ImmutableArray<DatedFrame> Thumbnails,
    ViewMask? Hidden = null) : Work
{
    /// <summary>The most frames in a sample. More barely improve the median, and each costs a decode.</summary>
    public const int LargestSample = 27;

    /// <summary>The fewest frames whose median can outvote a shadow.</summary>
    public const int SmallestSample = 5;

    public override Stage Stage() => Messages.Stage.Reconstruct;

    public override IEnumerable<FrameRef> Subjects() => Sample.Select(posed => posed.Frame);

    public override IEnumerable<FrameRef> FramesRead() => Subjects().Union(Thumbnails.Select(dated => dated.Frame));

    public override IEnumerable<FileRef> Inputs() => Hidden is null ? [] : [Hidden.File];

    public override IEnumerable<string> Outputs() => [ReflectancePath, StatisticsPath];

    public override long MemoryBytes() => 30L * Canvas.Width * Canvas.Height;

    /// <summary>With the sample's frames in memory too, and not in a scratch file.</summary>
    public long WishedBytes() => MemoryBytes() + (3L * Sample.Length * Canvas.Width * Canvas.Height);
}

/// <param name="InvariantAngle">In degrees, pooled over the sample, if it was asked for.</param>
[MemoryPackable]
internal sealed partial record ReconstructResult(float? InvariantAngle) : WorkResult;

using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>Where a frame's products go; one that is not wanted has no path. Each is a JPEG or a PNG file, as its extension says.</summary>
[MemoryPackable]
internal sealed partial record ProductPaths(
    string? Clean, string? Mask, string? Registered, string? Illumination, string? Invariant, string? Change, string? Diagnostics)
{
    /// <param name="pathOf">From a product's place in <see cref="Each"/>.</param>
    public static ProductPaths From(Func<int, string?> pathOf) => new(pathOf(0), pathOf(1), pathOf(2), pathOf(3), pathOf(4), pathOf(5), pathOf(6));

    public string?[] Each() => [Clean, Mask, Registered, Illumination, Invariant, Change, Diagnostics];

    public IEnumerable<string> All() => Each().OfType<string>();
}

/// <param name="Fade">The weight of the previous subsequence's light: 1 at the first frame, falling to 0, so that the two meet without a step.</param>
/// <param name="Filtered">The same moment through the chromagenic filter, if there is one.</param>
/// <param name="Time">With its <paramref name="Offset"/> from UTC, for the products' EXIF.</param>
/// <param name="LookAlikes">Those that its other products were made with, if it has any.</param>
[MemoryPackable]
internal sealed partial record RelightItem(
    FrameRef Frame, Pose Pose, float Fade, FrameRef? Filtered, ProductPaths Paths, DateTime? Time = null, TimeSpan? Offset = null, long[]? LookAlikes = null);

/// <summary>Detect the lights in frames of one subsequence, remove them and encode the products.</summary>
/// <param name="Previous">Of the subsequence before, if any frame fades from it.</param>
/// <param name="Earlier">The statistics of the subsequences before, the latest first, in which look-alikes are sought too.</param>
/// <param name="Denoise">Whether lifted shadows are sieved.</param>
/// <param name="KeepsShadows">Whether frames are only graded.</param>
/// <param name="PreviousLook">That of the subsequence before, if another camera took it.</param>
/// <param name="Hidden">What no picture may show.</param>
/// <param name="Protected">What is only graded.</param>
[MemoryPackable]
internal sealed partial record RelightWork(
    Canvas Canvas,
    ReflectanceMethod Method,
    BackdropFiles BackdropFiles,
    BackdropFiles? Previous,
    ImmutableArray<FileRef> Earlier,
    Look? Look,
    float? InvariantAngle,
    FileRef? ChromagenicModel,
    bool Denoise,
    bool KeepsShadows,
    ImmutableArray<RelightItem> Items,
    Look? PreviousLook = null,
    ViewMask? Hidden = null,
    ViewMask? Protected = null) : Work
{
    public override Stage Stage() => Messages.Stage.Relight;

    public override IEnumerable<FrameRef> Subjects() => Items.Select(item => item.Frame);

    public override IEnumerable<FrameRef> FramesRead() => Subjects().Concat(Items.Select(item => item.Filtered).OfType<FrameRef>());

    public override IEnumerable<FileRef> Inputs() =>
        new[] { BackdropFiles.Reflectance, BackdropFiles.Statistics, Previous?.Statistics, ChromagenicModel, Hidden?.File, Protected?.File }.OfType<FileRef>().Union(Earlier);

    public override IEnumerable<string> Outputs() => Items.SelectMany(item => item.Paths.All());

    /// <summary>A few pictures of the canvas; and the maps on its grid, which has about as many cells for any canvas that is not tiny.</summary>
    public override long MemoryBytes() => (16L * Canvas.Width * Canvas.Height) + (200L * Math.Min((long)Canvas.Width * Canvas.Height, 200_000));

    public override ImmutableArray<Work> PerFrame() => [.. Items.Select(item => this with { Items = [item] })];
}

[MemoryPackable]
internal sealed partial record RelightResult(ImmutableArray<FrameLights> Frames) : WorkResult;

/// <summary>The lights of one frame, as linear RGB gains on the reflectance. Under an overcast sky the two are equal.</summary>
/// <param name="ShadowShare">The part of the canvas in cast shadow, from 0 to 1.</param>
/// <param name="Altered">The part of the canvas that is changed by more than the smooth grade.</param>
/// <param name="Detection">What the frame was paired with: <c>reflectance</c>, <c>chromagenic</c> or <c>single-frame</c>.</param>
/// <param name="LookAlikes">The frames of other days that served as evidence.</param>
/// <param name="Colours">The mean colours of the original on a coarse grid.</param>
[MemoryPackable]
internal sealed partial record FrameLights(
    long FrameId, ImmutableArray<float> Sun, ImmutableArray<float> Shade, float ShadowShare, float Altered, string Detection, long[] LookAlikes, byte[] Colours);

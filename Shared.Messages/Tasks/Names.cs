using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>A frame that a worker may ask for.</summary>
/// <param name="Id">Its row in the ledger.</param>
/// <param name="Source">Its path within the archive, with <c>/</c>; a ZIP file counts as a folder.</param>
/// <param name="Version">Changes whenever the file does, so that it can key a cache.</param>
/// <param name="Filtered">Whether it lies in the archive of filtered exposures, not the main one.</param>
[MemoryPackable]
internal sealed partial record FrameRef(long Id, string Source, long Bytes, string Version, bool Filtered);

/// <summary>A file in the output folder, by its path there and a version that changes whenever its bytes do.</summary>
[MemoryPackable]
internal sealed partial record FileRef(string Path, string Version);

/// <summary>The pixel grid that all products of a view share.</summary>
[MemoryPackable]
internal sealed partial record Canvas(int Width, int Height)
{
    /// <summary>Whether the two differ only in scale, and in what rounding does to a small picture.</summary>
    public bool HasShapeOf(Canvas other) => Math.Abs(Math.Log((double)Width * other.Height / Height / other.Width)) < 0.02;
}

/// <summary>The homography from an upright source's pixels to its view's canvas: nine numbers, row after row.</summary>
[MemoryPackable]
internal sealed partial record Pose(ImmutableArray<double> SourceToCanvas);

/// <summary>A mask that the user has painted, and where it lies in one view.</summary>
/// <param name="Poses">From a picture one pixel wide and high to the canvas, for each way in which it may lie. Empty if that is unknown.</param>
[MemoryPackable]
internal sealed partial record ViewMask(FileRef File, ImmutableArray<Pose> Poses);

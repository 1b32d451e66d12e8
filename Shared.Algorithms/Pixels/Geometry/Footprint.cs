namespace Evenlight.Algorithms.Pixels;

/// <summary>Where a source picture of a given size lies on a canvas.</summary>
internal readonly record struct Footprint(int SourceWidth, int SourceHeight, Homography SourceToCanvas)
{
    /// <summary>The same source laid over a canvas corner on corner.</summary>
    public Footprint Unmoved(int canvasWidth, int canvasHeight) =>
        this with { SourceToCanvas = Homography.Scaling((double)canvasWidth / SourceWidth, (double)canvasHeight / SourceHeight) };
}

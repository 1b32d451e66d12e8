using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms;

/// <summary>
/// Evens the light of aligned frames and removes their shadows, by the job's own method and at its depth of 8 bits. Any threads may share one.
/// </summary>
public sealed class FrameRelighter
{
    /// <summary>The fewest frames whose median can outvote a shadow, and the most that still improve it.</summary>
    private const int SmallestSample = 5, LargestSample = 27;

    private readonly Backdrop backdrop;

    /// <summary>Finds the scene's reflectance.</summary>
    /// <param name="frames">At least five aligned daytime pictures of one size, whose shadows differ. Of more than 27, some are taken at even steps.</param>
    /// <exception cref="ArgumentException">There are too few, or their sizes differ.</exception>
    public FrameRelighter(IReadOnlyList<LinearImage> frames)
    {
        ArgumentNullException.ThrowIfNull(frames);
        int count = Math.Min(frames.Count, LargestSample);
        LinearImage[] chosen = [.. Enumerable.Range(0, count).Select(i => frames[(int)((long)i * frames.Count / count)])];
        if (count < SmallestSample || !Array.TrueForAll(chosen, frame => frame.Red.HasSizeOf(chosen[0].Red)))
        {
            throw new ArgumentException($"A reflectance needs at least {SmallestSample} frames, all of one size.", nameof(frames));
        }

        var levels = new Vector3[count];
        Cores.All.For(count, i =>
        {
            using var codes = Raster.From(chosen[i]);
            levels[i] = FrameLevel.Of(codes);
        });
        SampleFrame[] sample = Array.ConvertAll(chosen, frame => new SampleFrame(() => ReducedFrame.From(frame.Green), () => (Raster.From(frame), Homography.Identity)));
        using var workspace = new Workspace();
        (_, CanvasFrame picture, SampleStatistics statistics) = ReconstructedScene.Of(
            new(chosen[0].Width, chosen[0].Height, sample, [], ColourVectors.Median(levels), IsAnchored: true), null, Cores.All, workspace);
        backdrop = new(picture, statistics);
    }

    /// <summary>The scene without shadows or passers-by.</summary>
    public LinearImage Reflectance() => Linear(backdrop.Picture.ToRaster());

    /// <summary>Takes out the light that the frame's difference from the reflectance proves.</summary>
    /// <param name="frame">Aligned like those that the reflectance was made from; it need not be one of them.</param>
    /// <param name="keepShadows">Whether it is only graded, with nothing removed.</param>
    /// <exception cref="ArgumentException">It has another size.</exception>
    public RelitFrame Relight(LinearImage frame, bool keepShadows = false)
    {
        ArgumentNullException.ThrowIfNull(frame);
        if ((frame.Width, frame.Height) != (backdrop.Picture.Width, backdrop.Picture.Height))
        {
            throw new ArgumentException($"The frame must be {backdrop.Picture.Width} x {backdrop.Picture.Height}, like the reflectance.", nameof(frame));
        }

        using var source = Raster.From(frame);
        using var lit = LitFrame.Of(source, Homography.Identity, backdrop, new() { KeepsShadows = keepShadows }, Cores.One);
        return new(Linear(lit.Clean()), Shares(lit.Mask()), Shares(lit.Change()), lit.Gain.AlteredShare(lit.Comparison.Ground));
    }

    private static LinearImage Linear(Raster codes)
    {
        using (codes)
        {
            return codes.ToLinear();
        }
    }

    private static Plane Shares(Raster grey)
    {
        using (grey)
        {
            return Plane.From(grey.Width, grey.Height, (x, y) => grey.Data[(y * grey.Width) + x] / 255f);
        }
    }
}

/// <summary>A frame without its light, and what was found in it.</summary>
public sealed class RelitFrame
{
    internal RelitFrame(LinearImage clean, Plane shadow, Plane change, float altered) => (Clean, Shadow, Change, Altered) = (clean, shadow, change, altered);

    /// <summary>The frame, evenly lit.</summary>
    public LinearImage Clean { get; }

    /// <summary>Above a half where most of the sun is hidden.</summary>
    public Plane Shadow { get; }

    /// <summary>From 0 to 1: how sure it is that the scene itself differs from the reflectance.</summary>
    public Plane Change { get; }

    /// <summary>The share of the picture that was changed by more than the smooth grade.</summary>
    public float Altered { get; }
}

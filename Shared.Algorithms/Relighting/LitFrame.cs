using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;

namespace Evenlight.Algorithms.Relighting;

/// <summary>How one frame is to be relit.</summary>
internal sealed record RelightOptions
{
    /// <summary>Whether it is only graded, with nothing removed.</summary>
    public bool KeepsShadows { get; init; }

    /// <summary>On the backdrop's grid: 1 where it is only graded, as with <see cref="KeepsShadows"/>.</summary>
    public Plane? Protected { get; init; }

    /// <summary>Whether the reflectance is of too few frames to show any shadow, so that they are found from the frame alone.</summary>
    public bool IsSingleFrame { get; init; }

    /// <summary>The frames of other days among which its look-alikes are sought.</summary>
    public IReadOnlyList<LightThumbnail> OtherDays { get; init; } = [];

    /// <summary>The <see cref="SampleStatistics.Tone"/> of the subsequence before, and the share of it that the frame is to have.</summary>
    public (LogImage Tone, float Share)? Fade { get; init; }

    /// <summary>The shadows that its twin through a chromagenic filter shows.</summary>
    public PairShadows? Twin { get; init; }

    /// <summary>Collects the steps' maps, which are otherwise not kept.</summary>
    public Diagnostics? Diagnostics { get; init; }
}

/// <summary>
/// A frame on the canvas with the gain that cleans it. Jobs, the library, the dashboard and the tests all relight through
/// <see cref="Of"/>, and take every product from what it returns. docs/relighting.md describes the steps.
/// </summary>
internal sealed class LitFrame : IDisposable
{
    /// <summary>
    /// Of the canvas's width: a camera's sway. To hold an overlay still through a larger move is to hide a strip of the scene and fill
    /// another from the reflectance, which a job that keeps its shadows promises not to do.
    /// </summary>
    private const double Sway = 0.004;

    private readonly Workspace workspace = new();

    private LitFrame(Raster source, Homography sourceToCanvas, Backdrop backdrop, RelightOptions options, Cores cores)
    {
        Backdrop = backdrop;
        Frame = CanvasFrame.Register(source, sourceToCanvas, backdrop.Picture.Width, backdrop.Picture.Height, cores);
        Print = new(source, Frame, backdrop.Statistics.Overlay, options.KeepsShadows ? Sway * Frame.Width : double.PositiveInfinity);
        Comparison = backdrop.Compare(Frame, workspace);

        using var steps = new Workspace();
        Illumination found = LightDetection.Of(Frame, Comparison, backdrop, options, cores, steps);
        Illumination light = options.KeepsShadows ? found.KeepingShadows(Comparison, steps) : found;
        Opponent? fade = options.Fade is (LogImage tone, > 0 and float share) ? backdrop.FadeTowards(tone, share, steps) : null;
        Gain whole = Gain.Of(Comparison, light, backdrop, fade, options.Diagnostics, workspace);
        Shadows = found.Shadows ?? CastShadows.In(options.KeepsShadows ? found.Light : whole.Removed, Comparison, backdrop.Scene.Sky, workspace);
        Gain = options is { Protected: { } spared, KeepsShadows: false }
            ? whole.Sparing(spared, Gain.Of(Comparison, found.KeepingShadows(Comparison, steps), backdrop, fade, null, steps), Comparison, workspace)
            : whole;
        (Detection, LookAlikes) = (found.Method, found.LookAlikes);
    }

    public Backdrop Backdrop { get; }

    public CanvasFrame Frame { get; }

    public Print Print { get; }

    public Comparison Comparison { get; }

    public Gain Gain { get; }

    public CastShadows Shadows { get; }

    /// <summary>What the frame was paired with: <c>reflectance</c>, <c>chromagenic</c> or <c>single-frame</c>.</summary>
    public string Detection { get; }

    /// <summary>The frames that served as its look-alikes, the most similar first.</summary>
    public long[] LookAlikes { get; }

    public static LitFrame Of(Raster source, Homography sourceToCanvas, Backdrop backdrop, RelightOptions options, Cores cores) =>
        new(source, sourceToCanvas, backdrop, options, cores);

    public void Dispose()
    {
        Frame.Dispose();
        Print.Dispose();
        workspace.Dispose();
    }
}

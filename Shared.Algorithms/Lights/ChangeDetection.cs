using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Decides from the evidence which cells show a change in the scene, and makes whole objects of them. It misses a thing
/// that has the shade's very colour and stands on ground with no texture, unless it is small and far from any shadow.
/// </summary>
internal static class ChangeDetection
{
    /// <summary>Scores: change begins at the first and is certain that much higher.</summary>
    private const float Threshold = 0.2f, Softness = 0.2f;

    /// <summary>
    /// A codec flattens deep shadow, which then looks like an object. So a dark cell must beat the score of most dark cells of
    /// its frame by this margin, though the bar rises by no more than the second figure.
    /// </summary>
    private const float ShadeMargin = 0.4f, HighestRise = 0.5f;

    /// <summary>Above the threshold: a score that needs no neighbours to agree.</summary>
    private const float Overwhelming = 0.45f;

    /// <summary>The score below which the texture plainly survives, whatever else a cell suggests.</summary>
    private const float Surviving = -0.15f;

    /// <summary>In cells: how far heads and legs reach from a body, and the widest window that a body closes over.</summary>
    private const int LimbReach = 4, HoleRadius = 3;

    /// <summary>Cells to a block. A dark spot within three blocks, with none in the ring around them, is lone.</summary>
    private const int LoneStep = 8;

    /// <summary>In cells. A lone dark spot up to this size is more often a distant person than a shadow with no caster.</summary>
    private const float LargestFigure = 50;

    private const int ProbeCells = 4000;

    /// <summary>From 0 for light to 1 for change, with a rim of one cell for the pixels that mix an object with its ground.</summary>
    [MethodImpl(Kernel)]
    public static Plane Find(FrameDifference difference, LightModel model, ChangeEvidence evidence, Workspace workspace)
    {
        using var scratch = new Workspace();
        (Plane score, Plane certain) = evidence;
        Plane overSun = difference.Logs.Brightness, change = workspace.PlaneLike(score);
        Plane dark = scratch.PlaneLike(score), likely = scratch.PlaneLike(score);
        for (int i = 0; i < score.Area; i += Count)
        {
            dark.Put(i, difference.Ground.At(i) * LightFit.Shadiness(overSun.At(i), model.Ratio));
        }

        float usualInShade = model.Lights.Depth > 0 ? Quantile.Of(Probe.Of(score, dark, ProbeCells), 0.6f) : float.MinValue;
        float rise = Math.Clamp(usualInShade + ShadeMargin - Threshold, 0, HighestRise);
        LoneFigures(overSun, difference.Ground, likely);
        for (int i = 0; i < score.Area; i += Count)
        {
            Vector<float> excess = score.At(i) - MulAdd(Ramp(dark.At(i), 0.05f, 0.3f), All(rise), All(Threshold));
            Vector<float> figure = likely.At(i) * Ramp(overSun.At(i), -LightFit.LeastDepth, -2 * LightFit.LeastDepth);
            Vector<float> conspicuous = Max(certain.At(i), figure) * Ramp(score.At(i), Surviving, Surviving + Softness);
            change.Put(i, Ramp(excess, 0, Softness));
            certain.Put(i, Max(conspicuous, Ramp(excess, Overwhelming, Overwhelming + Softness)));
            likely.Put(i, Ramp(excess, -Softness / 2, Softness / 2));
        }

        // Erosion drops specks; what is left grows back, and on into whatever is likely and near.
        Morphology.Erode(change, change, 1);
        Plane near = dark;
        Morphology.Dilate(change, near, LimbReach + 1);
        for (int i = 0; i < score.Area; i += Count)
        {
            change.Put(i, Max(certain.At(i), Min(near.At(i), likely.At(i))));
        }

        Morphology.Dilate(change, change, HoleRadius);
        Morphology.Erode(change, change, HoleRadius - 1);
        return change;
    }

    [MethodImpl(Kernel)]
    private static void LoneFigures(Plane overSun, Plane ground, Plane lone)
    {
        using var workspace = new Workspace();
        for (int i = 0; i < lone.Area; i += Count)
        {
            lone.Put(i, ground.At(i) * Ramp(overSun.At(i), -LightFit.LeastDepth / 2, -LightFit.LeastDepth));
        }

        Plane inner = PushPull.Shrink(lone, LoneStep, workspace), outer = workspace.PlaneLike(inner);
        Blur.Box(inner, outer, 2);
        Blur.Box(inner, inner, 1);
        for (int i = 0; i < inner.Area; i += Count)
        {
            Vector<float> within = inner.At(i) * (9 * LoneStep * LoneStep), around = (outer.At(i) * (25 * LoneStep * LoneStep)) - within;
            inner.Put(i, Ramp(around, 4, 1) * Ramp(within, 1.5f * LargestFigure, LargestFigure));
        }

        Enlarger.Enlarge(new(lone.Width, lone.Height, LoneStep), inner, lone);
    }
}

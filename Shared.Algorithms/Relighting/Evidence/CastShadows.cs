using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// A frame's light as a mixture of two, sun and shade. With the ratio r of shade to sun, a cell whose light is a share s of full sun
/// has (1 − s) / (1 − r) of the sun hidden.
/// </summary>
/// <param name="Lights">As log gains on the reflectance. Under an overcast sky they are equal.</param>
/// <param name="Hidden">The share of the sun that is hidden; over a half is cast shadow.</param>
internal sealed record CastShadows(LightFit Lights, Plane Hidden)
{
    private const int ProbeCells = 5000;

    /// <summary>Cells to a block of the slow field that full sun follows, for haze and vignetting.</summary>
    private const int FieldStep = 16;

    /// <summary>In log light, depth and blueness added up. Nooks under an overcast sky reach about 1.0, and shadows of a clear sun 1.4 or more.</summary>
    private const float LeastStrength = 1.15f;

    /// <summary>A fainter shade still counts if it covers this share of the ground, and lies this many spreads below the sun.</summary>
    private const float AmpleShare = 0.025f, DistinctDepth = 6;

    /// <param name="light">Beyond the frame's exposure.</param>
    [MethodImpl(Kernel)]
    public static CastShadows In(Opponent light, Comparison frame, Plane sky, Workspace workspace)
    {
        Vector3[] cells = Probe.Of(light, null, frame.Ground, ProbeCells);
        LightFit fit = LightFit.Of(cells);
        float spread = SpreadAbove(cells, fit.Sun.X), strength = fit.Depth + (fit.Sun.Y - fit.Shade.Y);
        bool isAmple = cells.Count(cell => cell.X < fit.Sun.X - (0.6f * fit.Depth)) >= AmpleShare * cells.Length;
        Vector3 sun = fit.Sun + frame.Excess;
        Plane hidden = workspace.PlaneLike(sky);
        if (strength < LeastStrength && !(isAmple && fit.Depth > DistinctDepth * spread))
        {
            hidden.Pixels.Clear();
            return new(new(sun, sun), hidden);
        }

        using var scratch = new Workspace();
        Plane fullSun = FullSun(light.Brightness, frame.Ground, fit, spread, scratch);
        float hiddenPerLoss = 1 / (1 - fit.Ratio);
        for (int i = 0; i < hidden.Area; i += Count)
        {
            Vector<float> loss = All(1) - Exp(light.Brightness.At(i) - fullSun.At(i));
            hidden.Put(i, Clamp(loss * hiddenPerLoss, 0, 1) * (All(1) - sky.At(i)));
        }

        return new(new(sun, fit.Shade + frame.Excess), hidden);
    }

    public float Share() => Hidden.ShareAbove(0.5f);

    [MethodImpl(Kernel)]
    private static Plane FullSun(Plane brightness, Plane ground, LightFit fit, float spread, Workspace workspace)
    {
        Plane sunlit = workspace.PlaneLike(ground);
        float below = MathF.Max(MathF.Min(fit.Depth / 2, 0.25f + spread), 0.1f), above = 0.4f + (2 * spread);
        for (int i = 0; i < sunlit.Area; i += Count)
        {
            Vector<float> overSun = brightness.At(i) - All(fit.Sun.X);
            sunlit.Put(i, ground.At(i) * Ramp(overSun, -1.2f * below, -0.8f * below) * Ramp(overSun, above + 0.1f, above - 0.1f));
        }

        Plane blocks = Blur.Gaussian(PushPull.Coarse(brightness, sunlit, FieldStep, workspace), 1.2f);
        return Enlarger.Enlarge(new(ground.Width, ground.Height, FieldStep), blocks, workspace);
    }

    /// <summary>The standard deviation of log brightness in the sun, from the brighter side alone, which shadows do not reach.</summary>
    private static float SpreadAbove(Vector3[] cells, float sun)
    {
        const float DeviationsPerMedian = 1.48f;
        return DeviationsPerMedian * Quantile.Median([.. cells.Where(cell => cell.X >= sun).Select(cell => cell.X - sun)]);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// What light alone can do to a frame: any mixture of two lights, times a field that varies slowly across the picture.
/// This is the chromagenic method's discrimination step, with the reflectance as the other image of the pair.
/// </summary>
internal sealed class LightModel
{
    private const int ProbeCells = 5000;

    /// <summary>Cells of the grid to one of the slow field, which is then blurred by about as much again.</summary>
    private const int FieldStep = 16;

    /// <summary>In log light: how far the field may bend the warmth, and half as far the tint. More would swallow a season.</summary>
    private const float LargestBend = 0.3f;

    /// <summary>Steady cells at which their word on a light's colour counts as much as that of all cells.</summary>
    private const float ConvincingCells = 20;

    /// <summary>In log light, depth and blueness added up. Nooks under an overcast sky reach about 1.0, and shadows of a clear sun 1.4 or more.</summary>
    private const float LeastShadowStrength = 1.15f;

    /// <summary>A fainter shade still counts if it is ample, and lies this many spreads below the sun.</summary>
    private const float DistinctDepth = 6;

    /// <summary>
    /// Of the cells. Dark coats and cars can pass for a shade smaller than the first share; then the second share,
    /// of the cells whose texture plainly survives, must bear it out.
    /// </summary>
    private const float AmpleShare = 0.025f, ProvenShare = 0.002f;

    private readonly Plane nearSky;
    private readonly Vector3 skyLight;

    /// <summary>Fits the model, and leaves in <paramref name="difference"/> what it does not explain.</summary>
    /// <param name="lostTexture">From <see cref="TextureTest"/>: cells that lost their texture have no say.</param>
    /// <param name="contrast">From <see cref="TextureTest.Contrast"/>.</param>
    [MethodImpl(Kernel)]
    public LightModel(FrameDifference difference, Plane lostTexture, float contrast, Workspace workspace)
    {
        Backdrop backdrop = difference.Backdrop;
        (nearSky, skyLight) = (backdrop.Sky.Near, difference.SkyLight);
        Field = Opponent.From(_ => workspace.PlaneLike(nearSky));
        Plane surviving = Field.Brightness, steady = Field.Warmth, proven = Field.Tint;
        Blur.Box(lostTexture, surviving, 2);
        for (int i = 0; i < surviving.Area; i += Count)
        {
            proven.Put(i, difference.Ground.At(i) * Ramp(Max(surviving.At(i), lostTexture.At(i)), -0.2f, -0.3f));
            surviving.Put(i, difference.Ground.At(i) * Ramp(surviving.At(i), 0.15f, 0.05f));
            steady.Put(i, surviving.At(i) * backdrop.Steady.At(i));
        }

        Vector3[] cells = Probe.Of(difference.Logs, null, surviving, ProbeCells);
        LightFit fit = LightFit.Of(cells);
        float shadeShare = ShadeShare(fit, cells);
        bool shadeIsReal = shadeShare >= AmpleShare || ShadeShare(fit, Probe.Of(difference.Logs, null, proven, ProbeCells)) >= ProvenShare;
        Lights = Recoloured(shadeIsReal ? fit : new(fit.Sun, fit.Sun), Probe.Of(difference.Logs, null, steady, ProbeCells / 2));
        Ratio = Lights.Ratio;
        Spread = SpreadAbove(cells, Lights.Sun.X);

        // Haze makes every bright surface darker than its reflectance, which is no shadow.
        float strength = Lights.Depth + (Lights.Sun.Y - Lights.Shade.Y) - ((1 - contrast) / 2);
        CastsShadows = strength >= LeastShadowStrength || (Lights.Depth > DistinctDepth * Spread && shadeShare >= AmpleShare);
        FitField(difference);
    }

    public LightFit Lights { get; }

    /// <summary>False under an overcast sky, where <see cref="Lights"/> only describes how unevenly the one light falls.</summary>
    public bool CastsShadows { get; }

    /// <inheritdoc cref="LightFit.Ratio"/>
    public float Ratio { get; }

    /// <summary>The standard deviation of log brightness in the sun: small on flat ground, large among walls and trees.</summary>
    public float Spread { get; }

    /// <summary>The brightness of full sun at each place, and how far the colour there is from the lights'.</summary>
    public Opponent Field { get; }

    /// <summary>The warmth of the lights' mixture. Towards the skyline it turns into the sky's.</summary>
    [MethodImpl(Inline)]
    public Vector<float> Warmth(Vector<float> shadiness, int i) => Mix(Mix(All(Lights.Sun.Y), All(Lights.Shade.Y), shadiness), All(skyLight.Y), nearSky.At(i));

    [MethodImpl(Inline)]
    public Vector<float> Tint(Vector<float> shadiness, int i) => Mix(Mix(All(Lights.Sun.Z), All(Lights.Shade.Z), shadiness), All(skyLight.Z), nearSky.At(i));

    /// <summary>Takes the lights' colours from the steady cells, since a wood that turns green is no green light.</summary>
    [MethodImpl(Kernel)]
    private static LightFit Recoloured(LightFit lights, Vector3[] steady)
    {
        List<Vector3> sunny = new(steady.Length), shady = [];
        float ratio = lights.Ratio;
        foreach (Vector3 cell in steady)
        {
            float shadiness = LightFit.Shadiness(All(cell.X - lights.Sun.X), ratio)[0];
            (lights.Depth > 0 && shadiness > 0.5f ? shady : sunny).Add(cell - Vector3.Lerp(lights.Sun, lights.Shade, shadiness));
        }

        Vector3 sun = lights.Sun + Shift(sunny);
        return new(sun, lights.Depth > 0 ? lights.Shade + Shift(shady) : sun);

        static Vector3 Shift(List<Vector3> errors) =>
            Probe.Median(errors.ToArray()) * new Vector3(0, 1, 1) * (errors.Count / (errors.Count + ConvincingCells));
    }

    /// <summary>From the brighter side alone, which shadows do not reach.</summary>
    [MethodImpl(Kernel)]
    private static float SpreadAbove(Vector3[] cells, float sun)
    {
        const float DeviationsPerMedian = 1.48f;
        var excess = new float[cells.Length];
        int count = 0;
        foreach (Vector3 cell in cells)
        {
            excess[count] = cell.X - sun;
            count += cell.X >= sun ? 1 : 0;
        }

        return DeviationsPerMedian * Quantile.Median(excess.AsSpan(0, count));
    }

    [MethodImpl(Kernel)]
    private static void Smooth(Plane values, Plane weights, Plane field, float limit)
    {
        using var workspace = new Workspace();
        Plane coarse = PushPull.Coarse(values, weights, FieldStep, workspace);
        Blur.Gaussian(coarse, coarse, 1.2f);
        for (int i = 0; i < coarse.Area; i += Count)
        {
            coarse.Put(i, Clamp(coarse.At(i), -limit, limit));
        }

        Enlarger.Enlarge(new(field.Width, field.Height, FieldStep), coarse, field);
    }

    [MethodImpl(Kernel)]
    private static float ShadeShare(LightFit lights, Vector3[] cells)
    {
        int count = 0;
        foreach (Vector3 cell in cells)
        {
            count += cell.X < lights.Sun.X - (0.6f * lights.Depth) ? 1 : 0;
        }

        return (float)count / Math.Max(cells.Length, 1);
    }

    [MethodImpl(Kernel)]
    private void FitField(FrameDifference difference)
    {
        (Plane brightness, Plane warmth, Plane tint) = difference.Logs;
        Plane steady = difference.Backdrop.Steady, sunlit = Field.Warmth, onLine = Field.Tint;
        float below = Lights.Depth > 0 ? MathF.Min(Lights.Depth / 2, 0.25f + Spread) : 0.25f + (2 * Spread), above = 0.4f + (2 * Spread);
        for (int i = 0; i < brightness.Area; i += Count)
        {
            Vector<float> overSun = brightness.At(i) - All(Lights.Sun.X), shadiness = LightFit.Shadiness(overSun, Ratio);
            Vector<float> warmthError = warmth.At(i) - Warmth(shadiness, i), tintError = tint.At(i) - Tint(shadiness, i);
            Vector<float> plausible = difference.Ground.At(i) * Ramp(Vector.Abs(warmthError) + (Vector.Abs(tintError) * 2), 0.8f, 0.4f);
            brightness.Put(i, overSun);
            warmth.Put(i, warmthError);
            tint.Put(i, tintError);
            onLine.Put(i, plausible * MulAdd(steady.At(i), All(0.98f), All(0.02f)));
            sunlit.Put(i, plausible * Ramp(overSun, -1.2f * below, -0.8f * below) * Ramp(overSun, above + 0.1f, above - 0.1f));
        }

        // Each field takes the place of weights that have served.
        Smooth(brightness, sunlit, Field.Brightness, float.MaxValue);
        Smooth(warmth, onLine, Field.Warmth, LargestBend);
        Smooth(tint, onLine, Field.Tint, LargestBend / 2);
        for (int i = 0; i < brightness.Area; i += Count)
        {
            brightness.Put(i, brightness.At(i) - Field.Brightness.At(i));
            warmth.Put(i, warmth.At(i) - Field.Warmth.At(i));
            tint.Put(i, tint.At(i) - Field.Tint.At(i));
            Field.Brightness.Put(i, Field.Brightness.At(i) + All(Lights.Sun.X));
        }
    }
}

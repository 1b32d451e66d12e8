using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// How strongly each cell speaks for a change in the scene and against light. Three signs add up: the reflectance's
/// texture is lost, the colour is off the line between the lights, or the brightness is beyond both.
/// </summary>
/// <param name="Score">Averaged over the cell's region: about -1 for plain light, and 1 or more for a plain object.</param>
/// <param name="Stark">1 where the brightness alone is so far out that even a single cell counts.</param>
internal sealed record ChangeEvidence(Plane Score, Plane Stark)
{
    /// <summary>In log light: how far the colour of mere light strays in a clean frame.</summary>
    private const float WarmthError = 0.04f, TintError = 0.025f;

    /// <summary>In codes of the darkest channel: the colour noise of a JPEG.</summary>
    private const float WarmthCodes = 1.5f, TintCodes = 0.9f;

    /// <summary>Of the step in warmth between the lights. Shade is not one colour: walls and leaves reflect into it.</summary>
    private const float ShadeError = 0.12f;

    /// <summary>The share of a cell's habitual error that is forgiven on top.</summary>
    private const float Habit = 0.5f;

    /// <summary>In errors: a colour begins to speak at the first, and says all it can at the second.</summary>
    private const float Suspect = 1.2f, Certain = 3;

    /// <summary>In errors. Up to this much of a stray colour is removed as light; what is beyond stays in the picture.</summary>
    private const float Removable = 2;

    /// <summary>Against 1 for the texture's log likelihood ratio.</summary>
    private const float ColourWeight = 1.5f, BrightnessWeight = 1.2f;

    /// <summary>Cells of no opinion added to every region, so that a sliver along a shadow's edge proves nothing.</summary>
    private const float Doubt = 8;

    /// <summary>Weighs the cells. It limits the colour errors left in <paramref name="difference"/> to what is removable.</summary>
    [MethodImpl(Kernel)]
    public static ChangeEvidence Weigh(FrameDifference difference, LightModel model, Plane lostTexture, Workspace workspace)
    {
        using var scratch = new Workspace();
        (Plane overSun, Plane warmth, Plane tint) = difference.Logs;
        Habits habits = difference.Backdrop.Habits;
        LightFit lights = model.Lights;
        Plane score = workspace.PlaneLike(overSun), stark = workspace.PlaneLike(overSun), cells = scratch.PlaneLike(overSun);

        // Surfaces that face the sun glow only when it shines, and deep shade is darker than the typical one.
        float brightest = 0.12f + (2 * model.Spread), glow = model.CastsShadows ? 1 : 0.3f;
        float darkest = model.CastsShadows ? (1.15f * lights.Depth) + 0.2f + (2 * model.Spread) : brightest + (lights.Depth / 2);
        float shadeError = ShadeError * MathF.Abs(lights.Sun.Y - lights.Shade.Y), ratio = model.Ratio;
        for (int i = 0; i < score.Area; i += Count)
        {
            Vector<float> over = overSun.At(i), noise = difference.ColourNoise.At(i);
            Vector<float> warmthScale = All(WarmthError) + (noise * WarmthCodes) + (habits.Warmth.At(i) * Habit)
                + (LightFit.Shadiness(over, ratio) * shadeError);
            Vector<float> tintScale = MulAdd(noise, All(TintCodes), All(TintError));
            Vector<float> a = warmth.At(i) / warmthScale, b = tint.At(i) / MulAdd(habits.Tint.At(i), All(Habit), tintScale);
            Vector<float> offLine = Ramp(Vector.SquareRoot(MulAdd(a, a, b * b)), Suspect, Certain);
            Vector<float> beyond = Max(over - Max(All(brightest), MulAdd(habits.Glow.At(i), All(glow), All(0.15f))), -over - All(darkest));
            score.Put(i, difference.Ground.At(i) * (lostTexture.At(i) + (offLine * ColourWeight) + (Ramp(beyond, 0, 0.3f) * BrightnessWeight)));
            stark.Put(i, Ramp(beyond - ((habits.Roughness.At(i) + difference.Noise.At(i)) * 4), 0, 0.2f));
            cells.Put(i, All(1));
            warmth.Put(i, Clamp(a, -Removable, Removable) * warmthScale);
            tint.Put(i, Min(Max(tint.At(i), tintScale * -Removable), tintScale * Removable));
        }

        TextureTest.Regions(difference.Brightness, overSun, difference.Noise, scratch).Apply(score, cells);
        for (int i = 0; i < score.Area; i += Count)
        {
            score.Put(i, score.At(i) / (cells.At(i) + All(Doubt)));
        }

        return new(score, stark);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Splits a frame's difference from its reflectance into light and change. Where it is light, all of it is taken, penumbra
/// included. Where it is change, the light is filled in from around, so a shadow's edge across an object is softened, not removed.
/// </summary>
internal static class LightDetection
{
    /// <summary>In log light. Lifting a sunlit thing as if it were shaded would make it outshine the brightest surface by more.</summary>
    private const float Headroom = 0.3f;

    [MethodImpl(Kernel)]
    public static Illumination Of(CanvasFrame frame, Backdrop backdrop, Workspace workspace)
    {
        var difference = new FrameDifference(frame, backdrop, workspace);
        Plane lostTexture = backdrop.Grid.Plane(workspace), overSun = difference.Logs.Brightness;
        float contrast = TextureTest.Contrast(difference.Brightness, backdrop.Logs.Brightness, difference.Ground);
        TextureTest.Lost(difference.Brightness, backdrop.Logs.Brightness, difference.Noise, contrast, lostTexture);
        var model = new LightModel(difference, lostTexture, contrast, workspace);
        Plane restlessness = Foliage.Restlessness(difference, workspace);
        Plane known = ChangeDetection.Find(difference, model, ChangeEvidence.Weigh(difference, model, lostTexture, workspace), workspace);

        // The sky counts as known while filling, so that a tower on the skyline is corrected like the sky around it.
        // What has grown brighter there has sunk into fog, and must not be brought back.
        Plane knownOrSky = lostTexture;
        for (int i = 0; i < known.Area; i += Count)
        {
            Vector<float> sky = Ramp(backdrop.Sky.Cells.At(i), 0.5f, 1);
            Vector<float> inFog = backdrop.Sky.Near.At(i) * Ramp(overSun.At(i), Headroom / 2, Headroom);
            known.Put(i, difference.Ground.At(i) * (All(1) - Max(known.At(i), inFog)));
            knownOrSky.Put(i, Max(known.At(i), sky));
            overSun.Put(i, Mix(overSun.At(i), All(difference.SkyLight.X) - model.Field.Brightness.At(i), sky));
        }

        PushPull.Fill(overSun, knownOrSky);
        Foliage.Spare(overSun, restlessness, known);
        return Assemble(difference, model, known, workspace);
    }

    /// <summary>Turns the planes of the difference into those of the light.</summary>
    [MethodImpl(Kernel)]
    private static Illumination Assemble(FrameDifference difference, LightModel model, Plane known, Workspace workspace)
    {
        (Plane brightness, Plane warmth, Plane tint) = difference.Logs;
        (Backdrop backdrop, Opponent field, float ratio) = (difference.Backdrop, model.Field, model.Ratio);
        Plane substitute = workspace.PlaneLike(known), shadow = workspace.PlaneLike(known), highest = substitute, lowest = shadow;
        Morphology.Dilate(brightness, highest, 1);
        Morphology.Erode(brightness, lowest, 1);
        float hiddenPerLoss = model.CastsShadows ? 1 / (1 - ratio) : 0;
        for (int i = 0; i < known.Area; i += Count)
        {
            Vector<float> own = difference.Brightness.At(i), overSun = brightness.At(i);
            Vector<float> atEdge = Ramp(highest.At(i) - lowest.At(i), 0.15f, 0.5f), tooDark = Ramp(difference.Lift.At(i), 0.005f, 0.03f);
            Vector<float> clipped = Ramp(own, -0.3f, -0.05f);
            substitute.Put(i, known.At(i) * Max(Max(atEdge, tooDark), clipped));
            shadow.Put(i, (All(1) - Exp(overSun)) * hiddenPerLoss * (All(1) - backdrop.Sky.Cells.At(i)));

            overSun = Max(overSun, Min(own - field.Brightness.At(i) - All(backdrop.Brightest + Headroom), All(0)));
            Vector<float> shadiness = LightFit.Shadiness(overSun, ratio);
            brightness.Put(i, overSun + field.Brightness.At(i));

            // The skyline gets the sky's colour alone, or towers lost in fog would come back as blue stains.
            Vector<float> clear = All(1) - backdrop.Sky.Near.At(i);
            warmth.Put(i, MulAdd(MulAdd(warmth.At(i), known.At(i), field.Warmth.At(i)), clear, model.Warmth(shadiness, i)));
            tint.Put(i, MulAdd(MulAdd(tint.At(i), known.At(i), field.Tint.At(i)), clear, model.Tint(shadiness, i)));
        }

        LightFit lights = model.CastsShadows ? model.Lights : new(model.Lights.Sun, model.Lights.Sun);
        return new(lights, difference.Logs, substitute, shadow, difference.SkyLight);
    }
}

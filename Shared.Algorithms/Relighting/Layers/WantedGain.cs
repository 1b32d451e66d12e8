using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// The log gain that each cell would get if the evidence were never wrong: W = aim(frame − exposure − light) − frame, within limits
/// that keep a mistake small. Both layers are fitted to it.
/// </summary>
/// <param name="Weight">How much each cell counts in the base layer.</param>
/// <param name="Firmness">From 0 to 1: how far the base layer may bend to each cell. Where the frame is smooth, a bend would show as a blotch.</param>
/// <param name="Open">From 0 to 1: how far the fine layer may act. It does not in haze, nor around what stays white.</param>
/// <param name="Familiar">As <see cref="Veil.Absence"/>.</param>
internal sealed record WantedGain(Opponent Logs, Plane Weight, Plane Firmness, Plane Open, Plane Familiar)
{
    /// <summary>Where nothing proves that the scene is the usual one, the shares of a change of colour and of a darkening that are made.</summary>
    private const float UnprovenColour = 0.25f, UnprovenDarkening = 0.4f;

    /// <summary>A pixel value is lifted to at most this many times itself and <see cref="Noise"/>: deeper shade holds nothing but the codec's blocks.</summary>
    private const float LargestLift = 8, Noise = 2;

    /// <summary>The same limit under a veil and where lifting does not bring the usual colour back, and the errors in log colour over which it sets in.</summary>
    private const float DiscolouredLift = 3, Faithful = 0.3f, Colourless = 0.6f;

    /// <summary>In log light: pixel value 205, from which a channel is bent, and 223 and 244, between which a cell comes to count as blown.</summary>
    private const float Bent = -0.5f, NearlyBlown = -0.3f, Blown = -0.1f;

    /// <summary>In log light: how much nearer to white the red must be for that by itself.</summary>
    private const float RedMargin = 0.1f;

    /// <summary>In log light: a lift that even black may get.</summary>
    private const float HarmlessLift = 0.5f;

    /// <summary>The weights of a doubtful cell, a thing, sky and what stays white, where a confirmed cell has about 1. A flaw shows most in the last two.</summary>
    private const float DoubtWeight = 0.15f, ThingWeight = 0.7f, SkyWeight = 6, WhiteWeight = 3;

    /// <summary>An overlay wants no gain. With so little weight its letters and plate get none, and the scene between them gets that of the scene around.</summary>
    private const float OverlayWeight = 0.05f;

    /// <summary>In <see cref="Texture"/>'s units: from the first on a frame begins to have detail, and from the second it plainly has.</summary>
    private const float Smooth = 0.008f, Detailed = 0.04f;

    /// <summary>A stronger texture counts as this, so that a post on plain sand does not open the fine layer around it.</summary>
    private const float Strong = 0.12f;

    /// <param name="fade">Added at the end, if given.</param>
    [MethodImpl(Kernel)]
    public static WantedGain Of(Comparison frame, Illumination light, Backdrop backdrop, Opponent? fade, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane own = frame.Source.Brightness, nowhere = scratch.Filled(own, 0), overlaid = LettersAndPlates(frame, scratch) ?? nowhere;
        Opponent evenlyLit = EvenlyLit(frame, light.Light, scratch), wanted = backdrop.Statistics.Aim.Apply(evenlyLit, backdrop.Grid, scratch).Less(frame.Source, workspace);
        Plane texture = Texture.Of(own, scratch), familiar = Veil.Absence(texture, backdrop.Detail, frame.Ground, workspace);
        (Plane blown, Plane white) = Whites(frame, wanted.Brightness, scratch);
        Limit(wanted, Blur.Box(own, 1, scratch), ColourError(evenlyLit, backdrop.Scene.Logs, scratch), light.Proof, familiar, white);

        Plane air = backdrop.Horizon?.Steady(wanted, frame, light.Proof, scratch) ?? nowhere;
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane cells, Plane more) = (wanted[axis], fade?[axis] ?? nowhere);
            for (int i = 0; i < own.Area; i += Count)
            {
                cells.Put(i, (cells.At(i) + more.At(i)) * (All(1) - overlaid.At(i)));
            }
        }

        for (int i = 0; i < own.Area; i += Count)
        {
            texture.Put(i, Min(texture.At(i), All(Strong)));
        }

        Plane nearbyTexture = Blur.Broad(texture, 4, 1.5f, scratch), nearWhite = Morphology.Dilate(white, 3, scratch);
        Plane noNewShapes = NewShapes.Absence(own, wanted.Brightness, scratch);
        var result = new WantedGain(wanted, workspace.PlaneLike(own), workspace.PlaneLike(own), workspace.PlaneLike(own), familiar);
        for (int i = 0; i < own.Area; i += Count)
        {
            Vector<float> sound = Max(noNewShapes.At(i), air.At(i)), detail = Ramp(nearbyTexture.At(i), Smooth, Detailed);
            Vector<float> known = Max(light.Proof.At(i) * frame.Verdict.Change.At(i) * ThingWeight, light.Confirmed?.At(i) ?? All(1));
            Vector<float> onGround = All(DoubtWeight) + known + (white.At(i) * blown.At(i) * WhiteWeight);
            result.Weight.Put(i, (frame.Seen.At(i) * sound * Mix(onGround, All(SkyWeight), backdrop.Scene.Sky.At(i))) + (overlaid.At(i) * OverlayWeight));
            result.Firmness.Put(i, Max(detail * detail, Max(air.At(i), white.At(i))));
            result.Open.Put(i, Ramp(air.At(i), 0.9f, 0.3f) * (All(1) - nearWhite.At(i)) * Ramp(detail, 0.1f, 0.45f) * sound);
        }

        return result;
    }

    /// <summary>The blown cells of the ground, and the areas of them that a gain would darken.</summary>
    [MethodImpl(Kernel)]
    private static (Plane Cells, Plane Areas) Whites(Comparison frame, Plane gain, Workspace workspace)
    {
        (Plane blown, Opponent source, Vector3 red) = (workspace.PlaneLike(gain), frame.Source, Opponent.Weights(0));
        for (int i = 0; i < gain.Area; i += Count)
        {
            // A wall in warm sun is blown in red alone, and would turn olive if it were darkened.
            blown.Put(i, Ramp(Max(source.Brightness.At(i), source.Mixed(red, i) - All(RedMargin)), NearlyBlown, Blown) * frame.Ground.At(i));
        }

        Plane white = Blur.Broad(blown, 4, 1, workspace);
        for (int i = 0; i < gain.Area; i += Count)
        {
            white.Put(i, Ramp(white.At(i), 0.1f, 0.5f) * Ramp(gain.At(i), 0, -0.1f));
        }

        return (blown, white);
    }

    /// <summary>1 where an overlay's box shows letters or a plate, and not the scene that <see cref="Comparison.Graded"/> continues there.</summary>
    private static Plane? LettersAndPlates(Comparison frame, Workspace workspace) => frame.Overlaid is not { } boxes ? null : workspace.PlaneOf(
        boxes, i => boxes.At(i) * Ramp(Vector.Abs(frame.Source.Brightness.At(i) - All(frame.Excess.X) - frame.Graded.Brightness.At(i)), 0.2f, 0.5f));

    /// <summary>Near the top of its range a camera bends each channel, which changes a colour in a way that no light does. That change stays.</summary>
    [MethodImpl(Kernel)]
    private static Opponent EvenlyLit(Comparison frame, Opponent light, Workspace workspace)
    {
        Opponent result = Opponent.Like(frame.Seen, workspace), source = frame.Source, graded = frame.Graded;
        (Vector3 red, Vector3 green, Vector3 blue) = (Opponent.Weights(0), Opponent.Weights(1), Opponent.Weights(2));
        for (int i = 0; i < frame.Seen.Area; i += Count)
        {
            Vector<float> unbent = Ramp(Max(Max(source.Mixed(red, i), source.Mixed(green, i)), source.Mixed(blue, i)), Blown, Bent);
            result.Brightness.Put(i, graded.Brightness.At(i) - light.Brightness.At(i));
            result.Warmth.Put(i, graded.Warmth.At(i) - (light.Warmth.At(i) * unbent));
            result.Tint.Put(i, graded.Tint.At(i) - (light.Tint.At(i) * unbent));
        }

        return result;
    }

    /// <summary>How far a picture's colour is from the scene's, over a few cells around each.</summary>
    [MethodImpl(Kernel)]
    private static Plane ColourError(Opponent picture, Opponent scene, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane error = scratch.PlaneLike(scene.Tint);
        for (int i = 0; i < error.Area; i += Count)
        {
            error.Put(i, Vector.Abs(picture.Warmth.At(i) - scene.Warmth.At(i)) + Vector.Abs(picture.Tint.At(i) - scene.Tint.At(i)));
        }

        return Blur.Broad(error, 4, 1.5f, workspace);
    }

    /// <summary>In place. Darkening and recolouring need proof and clear air, black is not lifted far, and a blown area is not darkened to grey.</summary>
    [MethodImpl(Kernel)]
    private static void Limit(Opponent wanted, Plane brightness, Plane discoloured, Plane proof, Plane clear, Plane white)
    {
        for (int i = 0; i < proof.Area; i += Count)
        {
            Vector<float> gain = wanted.Brightness.At(i), code = Max(PowerCode.FromLog(brightness.At(i)), default);
            gain = Max(gain, gain * Mix(All(UnprovenDarkening), All(1), proof.At(i)) * clear.At(i));
            Vector<float> factor = Mix(All(LargestLift), All(DiscolouredLift), Max(Ramp(discoloured.At(i), Faithful, Colourless), All(1) - clear.At(i)));
            Vector<float> most = Max(PowerCode.ToLog((code + All(Noise)) * factor) - brightness.At(i), All(HarmlessLift));
            Vector<float> kept = Min(All(1), most / Max(gain, All(1e-3f))) * (All(1) - white.At(i));
            Vector<float> colour = kept * Mix(All(UnprovenColour), All(1), proof.At(i) * clear.At(i));
            wanted.Brightness.Put(i, gain * kept);
            wanted.Warmth.Put(i, wanted.Warmth.At(i) * colour);
            wanted.Tint.Put(i, wanted.Tint.At(i) * colour);
        }
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>Finds the light that a frame's difference from its reflectance proves. Whatever is not proven to be light stays.</summary>
internal static class LightDetection
{
    /// <summary>In log light, with the grade's own lift. Deeper shade holds nothing but the codec's noise.</summary>
    private const float LargestLift = 3.8f;

    /// <summary>In log light: codes 228 and 248.</summary>
    private const float NearlyClipped = -0.25f, Clipped = -0.06f;

    /// <summary>In log light across three cells: from the first on, an edge of the light is followed pixel by pixel.</summary>
    private const float FaintRim = 0.15f, PlainRim = 0.5f;

    /// <summary>Cells to a block over which trust is averaged, and the means below which the light begins to be smoothed and wholly is.</summary>
    private const int CalmStep = 8;
    private const float SomeTrust = 0.25f, NoTrust = 0.08f;

    public static Illumination Of(CanvasFrame frame, Backdrop backdrop, Workspace workspace)
    {
        Comparison comparison = backdrop.Compare(frame, workspace);
        Opponent light = comparison.Verdict.Light(comparison.Graded, backdrop.Logs, workspace);
        Calm(light, comparison.Verdict.Trust);
        backdrop.Unsettled?.Bridge(light, comparison);
        WhiteOut.Spare(light, comparison, backdrop);
        Confine(light, comparison, backdrop);
        CastShadows shadows = CastShadows.In(light, comparison, backdrop.Sky, workspace);
        Plane restraint = NewEdges.Restrain(light, comparison, backdrop.BelowSkyline, workspace);
        return new(comparison, light, restraint, Rim(light.Brightness, comparison, restraint, backdrop.Grid, workspace), shadows);
    }

    /// <summary>In place: bounds the light, takes it off the sky, and takes its colour off clipped highlights, which it would stain.</summary>
    [MethodImpl(Kernel)]
    public static void Confine(Opponent light, Comparison frame, Backdrop backdrop)
    {
        (Plane brightness, Plane warmth, Plane tint) = light;
        Vector3 red = Opponent.Weights(0);
        float deepest = -LargestLift - MathF.Min(frame.Grade.Excess.X, 0);
        for (int i = 0; i < brightness.Area; i += Count)
        {
            // A sunlit copper dome clips in red alone, and would turn green.
            Vector<float> brightest = Max(frame.Source.Brightness.At(i), frame.Source.Mixed(red, i));
            Vector<float> ground = All(1) - backdrop.Sky.At(i), coloured = ground * Ramp(brightest, Clipped, NearlyClipped);
            brightness.Put(i, Clamp(brightness.At(i), deepest, LargestLift) * ground);
            warmth.Put(i, warmth.At(i) * coloured);
            tint.Put(i, tint.At(i) * coloured);
        }
    }

    /// <summary>In place: smooths the light well inside wide untrusted areas, where the guess would show the blocks of the network's deep levels.</summary>
    [MethodImpl(Kernel)]
    private static void Calm(Opponent light, Plane trust)
    {
        using var workspace = new Workspace();
        Plane trustNearby = Blur.Broad(trust, CalmStep, 1, workspace);
        for (int axis = 0; axis < 3 && TensorPrimitives.Min<float>(trustNearby.Pixels) < SomeTrust; axis++)
        {
            Plane rough = light[axis], smooth = Blur.Broad(rough, CalmStep, 1, workspace);
            for (int i = 0; i < rough.Area; i += Count)
            {
                rough.Put(i, Mix(rough.At(i), smooth.At(i), Ramp(Max(trustNearby.At(i), trust.At(i)), SomeTrust, NoTrust)));
            }
        }
    }

    [MethodImpl(Kernel)]
    private static Plane Rim(Plane light, Comparison frame, Plane restraint, Grid grid, Workspace workspace)
    {
        Plane rim = workspace.PlaneLike(light);
        if (grid.Step == 1)
        {
            rim.Pixels.Clear();
            return rim;
        }

        using var scratch = new Workspace();
        Plane highest = scratch.PlaneLike(light), lowest = scratch.PlaneLike(light);
        Morphology.Dilate(light, highest, 1);
        Morphology.Erode(light, lowest, 1);
        for (int i = 0; i < rim.Area; i += Count)
        {
            Vector<float> step = highest.At(i) - lowest.At(i), sure = Ramp(frame.Verdict.Trust.At(i), 0.6f, 0.95f) * (All(1) - restraint.At(i));
            rim.Put(i, step * Ramp(step, FaintRim, PlainRim) * sure * frame.Ground.At(i));
        }

        return rim;
    }
}

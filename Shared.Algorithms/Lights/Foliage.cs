using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Leaves and water never match their reflectance in detail, and taking all of the difference for light would print the
/// reflectance's blur on them. There the light is smoothed by Lee's filter, which still follows a step much larger than the usual.
/// </summary>
internal static class Foliage
{
    /// <summary>In cells: about a small tree's crown.</summary>
    private const int Radius = 4;

    /// <summary>In log light. Roughness up to this is noise; beyond it, a step must be this many times as large to be light.</summary>
    private const float Smooth = 0.03f, Margin = 5;

    /// <summary>Cells to a block in which the tint is averaged.</summary>
    private const int SeasonStep = 8;

    /// <summary>In log light: the step that counts as detail in plants whose tint shows them to be out of the reflectance's season.</summary>
    private const float OutOfSeason = 0.6f;

    /// <summary>How large a step in brightness is the scene's own detail in each cell. Needs the tint that the light model leaves unexplained.</summary>
    [MethodImpl(Kernel)]
    public static Plane Restlessness(FrameDifference difference, Workspace workspace)
    {
        using var scratch = new Workspace();
        Backdrop backdrop = difference.Backdrop;
        Plane restless = workspace.PlaneLike(difference.Ground);
        for (int i = 0; i < restless.Area; i += Count)
        {
            restless.Put(i, difference.Logs.Tint.At(i) * difference.Ground.At(i) * (All(1) - backdrop.Steady.At(i)));
        }

        Plane season = PushPull.Shrink(restless, SeasonStep, scratch);
        for (int i = 0; i < season.Area; i += Count)
        {
            season.Put(i, Ramp(Vector.Abs(season.At(i)), 0.05f, 0.15f));
        }

        Morphology.Dilate(season, season, 1);
        Blur.Box(season, season, 1);
        Enlarger.Enlarge(new(restless.Width, restless.Height, SeasonStep), season, restless);
        for (int i = 0; i < restless.Area; i += Count)
        {
            // A lawn changes colour too, but is smooth; and in deep shade the frame has no detail worth keeping.
            Vector<float> roughness = backdrop.Habits.Roughness.At(i), visible = Ramp(difference.Lift.At(i), 0.025f, 0.01f);
            Vector<float> seasonal = restless.At(i) * Ramp(roughness, 0.005f, Smooth) * OutOfSeason;
            restless.Put(i, visible * MulAdd(Max(roughness - All(Smooth), All(0)), All(Margin), seasonal));
        }

        return restless;
    }

    /// <summary>Smooths <paramref name="light"/> in place, and lowers <paramref name="known"/> where it did.</summary>
    [MethodImpl(Kernel)]
    public static void Spare(Plane light, Plane restlessness, Plane known)
    {
        using var workspace = new Workspace();
        Plane mean = workspace.PlaneLike(light), meanSquare = workspace.PlaneLike(light);
        for (int i = 0; i < light.Area; i += Count)
        {
            meanSquare.Put(i, light.At(i) * light.At(i));
        }

        Blur.Box(light, mean, Radius);
        Blur.Box(meanSquare, meanSquare, Radius);
        for (int i = 0; i < light.Area; i += Count)
        {
            Vector<float> variance = Max(meanSquare.At(i) - (mean.At(i) * mean.At(i)), All(1e-4f));
            Vector<float> sharp = variance / MulAdd(restlessness.At(i), restlessness.At(i), variance);
            light.Put(i, Mix(mean.At(i), light.At(i), sharp));
            known.Put(i, known.At(i) * sharp * sharp);
        }
    }
}

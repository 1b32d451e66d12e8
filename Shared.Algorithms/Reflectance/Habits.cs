using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// How each cell usually departs from the two-light model, in log light. What a cell does in frame after frame
/// is no event: a wall that faces the sun, haze that changes colour, leaves in the wind.
/// </summary>
/// <param name="Glow">How much brighter than sunlit ground it gets in more than a few frames.</param>
/// <param name="Warmth">Its mean distance in warmth from the line between the lights.</param>
/// <param name="Tint">The same in tint: high where plants change with the season.</param>
/// <param name="Roughness">The typical size of its fine difference from the reflectance: high in foliage and water.</param>
internal sealed record Habits(Plane Glow, Plane Warmth, Plane Tint, Plane Roughness)
{
    /// <summary>In log light. A larger step in colour is a passing object, and counts no more than this.</summary>
    private const float LargestStep = 0.4f;

    /// <summary>The glow is that of the third brightest frame, so two white cars do not make one.</summary>
    private const int GlowRank = 3;

    /// <summary>In log light. Keeps the geometric mean of roughness from collapsing where frames are identical.</summary>
    private const float LeastRoughness = 0.005f;

    /// <summary>Of the reflectance's own detail. A fixed edge differs by this much from haze and misalignment alone.</summary>
    private const float EdgeShare = 0.5f;

    public Plane[] Planes => [Glow, Warmth, Tint, Roughness];

    /// <param name="scene">The reflectance on the sample's grid.</param>
    [MethodImpl(Kernel)]
    public static Habits Of(Opponent scene, IReadOnlyList<SampleCells> frames, Plane sky)
    {
        using var workspace = new Workspace();
        Plane Zeros() => new(sky.Width, sky.Height);
        Plane[] brightest = [.. Enumerable.Range(0, GlowRank).Select(_ => Zeros())];
        Habits habits = new(brightest[^1], Zeros(), Zeros(), Zeros());
        Plane count = Zeros(), ground = workspace.PlaneLike(sky), overSun = workspace.PlaneLike(sky), fine = workspace.PlaneLike(sky);
        foreach (SampleCells frame in frames)
        {
            (Opponent logs, Plane seen) = frame;
            for (int i = 0; i < sky.Area; i += Count)
            {
                ground.Put(i, seen.At(i) * (All(1) - sky.At(i)));
            }

            LightFit lights = frame.Lights(scene, ground);
            (Vector3 sun, Vector3 shade, float ratio) = (lights.Sun, lights.Shade, lights.Ratio);
            for (int i = 0; i < sky.Area; i += Count)
            {
                Vector<float> over = logs.Brightness.At(i) - scene.Brightness.At(i) - All(sun.X), shadiness = LightFit.Shadiness(over, ratio);
                Vector<float> warmth = logs.Warmth.At(i) - scene.Warmth.At(i) - Mix(All(sun.Y), All(shade.Y), shadiness);
                Vector<float> tint = logs.Tint.At(i) - scene.Tint.At(i) - Mix(All(sun.Z), All(shade.Z), shadiness);
                habits.Warmth.Put(i, MulAdd(Min(Vector.Abs(warmth), All(LargestStep)), seen.At(i), habits.Warmth.At(i)));
                habits.Tint.Put(i, MulAdd(Min(Vector.Abs(tint), All(LargestStep)), seen.At(i), habits.Tint.At(i)));
                count.Put(i, count.At(i) + seen.At(i));
                overSun.Put(i, over);
                over *= seen.At(i);
                foreach (Plane rank in brightest)
                {
                    Vector<float> held = rank.At(i);
                    rank.Put(i, Max(held, over));
                    over = Min(held, over);
                }
            }

            AddRoughness(overSun, seen, fine, habits.Roughness);
        }

        Detail(scene.Brightness, fine);
        for (int i = 0; i < sky.Area; i += Count)
        {
            Vector<float> share = All(1) / Max(count.At(i), All(1));
            habits.Warmth.Put(i, habits.Warmth.At(i) * share);
            habits.Tint.Put(i, habits.Tint.At(i) * share);
            habits.Roughness.Put(i, Max(Exp(habits.Roughness.At(i) * share) - (fine.At(i) * EdgeShare), All(0)));
        }

        Morphology.Dilate(habits.Glow, habits.Glow, 1);
        Array.ForEach(habits.Planes, plane => Blur.Box(plane, plane, 1));
        return habits;
    }

    /// <summary>Sums logarithms, so that the frames in which a shadow's edge crosses a cell count for little.</summary>
    [MethodImpl(Kernel)]
    private static void AddRoughness(Plane difference, Plane seen, Plane fine, Plane sum)
    {
        Detail(difference, fine);
        for (int i = 0; i < fine.Area; i += Count)
        {
            sum.Put(i, MulAdd(Log(fine.At(i) + All(LeastRoughness)), seen.At(i), sum.At(i)));
        }
    }

    /// <summary>The local size of a plane's finest structure.</summary>
    [MethodImpl(Kernel)]
    private static void Detail(Plane source, Plane size)
    {
        Blur.Box(source, size, 1);
        for (int i = 0; i < size.Area; i += Count)
        {
            size.Put(i, Vector.Abs(source.At(i) - size.At(i)));
        }

        Blur.Box(size, size, 1);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The scene at low resolution under its most even light. Median gradients drift at low frequencies and keep
/// shadows that move slowly; a Poisson solve that is pulled towards this image does neither. A place that is
/// shadowed in every frame stays so.
/// </summary>
internal static class LightAnchor
{
    /// <summary>In log light. A frame this far from the lit estimate is in shadow there, or shows something else.</summary>
    private const float SameLight = 0.25f;

    /// <summary>The weight of a more shadowed frame against one of the least shadowed, where the two agree.</summary>
    private const float ShadowedWeight = 0.3f;

    /// <summary>In log light and in codes. Smaller steps between cells are noise, which must not make a dim frame seem shadowed.</summary>
    private const float LeastEdge = 0.1f, NoiseCodes = 2;

    /// <summary>A lost edge may be a usual shadow or just blur, so it is worth half a gained one. Fog costs this share of what it hides.</summary>
    private const float LostEdgeWorth = 0.5f, FogCost = 0.1f;

    /// <summary>Where fewer frames agree with the anchor, their median would be noisy, and all frames count.</summary>
    private const int FewestInliers = 3;

    /// <summary>The frames may differ in exposure; the result has that of the least shadowed ones.</summary>
    public static Opponent Of(ScreenedSample sample, Cores cores)
    {
        using var workspace = new Workspace();
        (_, SampleCells[] frames, Opponent typical, Plane sky, _) = sample;
        int[] all = [.. Enumerable.Range(0, frames.Length)];
        int[] least = [.. all.OrderBy(i => ShadowEdges(frames[i], typical.Brightness)).Take(Math.Max(3, (frames.Length + 2) / 3))];
        var exposures = new Vector3[frames.Length];
        cores.For(frames.Length, i => exposures[i] = LitLevel(frames[i], typical));
        Plane lit = SecondBrightest(frames, least, exposures, typical.Brightness, workspace);

        // A sky has no light that is its own, and choosing among its clouds would leave blotches.
        Plane choosiness = Blur.Gaussian(sky.Dilated(1), 1).Map(share => (1 - share) / SameLight);
        float[] weights = [.. all.Select(i => least.Contains(i) ? 1 : ShadowedWeight)];
        Opponent rough = MeanNear(lit, choosiness, frames, exposures, weights);
        cores.For(frames.Length, i => exposures[i] = LitLevel(frames[i], rough));
        Vector3 usual = ColourVectors.Median([.. least.Select(i => exposures[i])]);
        Opponent anchor = MeanNear(
            rough.Brightness.Map(log => log + usual.X), choosiness, frames, [.. exposures.Select(exposure => exposure - usual)], weights);
        AnchorRim.Level(anchor, frames);
        return anchor;
    }

    /// <summary>
    /// Marks the cells in which each frame is lit unlike the anchor, so that the median of gradients can pass them over:
    /// it then survives a shadow's edge that stays in place for most of the frames.
    /// </summary>
    [MethodImpl(Kernel)]
    public static Plane[] Outliers(SampleCells[] frames, Opponent anchor, Workspace workspace)
    {
        Plane inliers = workspace.PlaneLike(anchor.Brightness);
        inliers.Pixels.Clear();
        var outliers = new Plane[frames.Length];
        for (int n = 0; n < frames.Length; n++)
        {
            Plane unlike = outliers[n] = workspace.PlaneLike(inliers), brightness = frames[n].Logs.Brightness;
            Vector<float> exposure = All(LitLevel(frames[n], anchor).X);
            for (int i = 0; i < inliers.Area; i += Count)
            {
                Vector<float> distance = Vector.Abs(brightness.At(i) - exposure - anchor.Brightness.At(i));
                unlike.Put(i, Vector.ConditionalSelect(Vector.GreaterThan(distance, All(2 * SameLight)), frames[n].Seen.At(i), All(0)));
            }

            Morphology.Dilate(unlike, unlike, 1);
            for (int i = 0; i < inliers.Area; i += Count)
            {
                inliers.Put(i, MulAdd(frames[n].Counts.At(i), All(1) - unlike.At(i), inliers.At(i)));
            }
        }

        foreach (Plane unlike in outliers)
        {
            for (int i = 0; i < inliers.Area; i += Count)
            {
                unlike.Put(i, unlike.At(i) * Ramp(inliers.At(i), FewestInliers - 1, FewestInliers));
            }
        }

        return outliers;
    }

    private static Vector3 LitLevel(SampleCells frame, Opponent scene) => frame.Lights(scene, frame.Seen).Sun;

    /// <summary>One frame may show a white van; two that are as bright show the place in full light.</summary>
    [MethodImpl(Kernel)]
    private static Plane SecondBrightest(SampleCells[] frames, int[] chosen, Vector3[] exposures, Plane typical, Workspace workspace)
    {
        Plane first = workspace.PlaneLike(typical), second = workspace.PlaneLike(typical);
        typical.Pixels.CopyTo(first.Pixels);
        typical.Pixels.CopyTo(second.Pixels);
        foreach (int n in chosen)
        {
            for (int i = 0; i < typical.Area; i += Count)
            {
                Vector<float> value = Mix(typical.At(i), frames[n].Logs.Brightness.At(i) - All(exposures[n].X), frames[n].Counts.At(i));
                second.Put(i, Max(second.At(i), Min(first.At(i), value)));
                first.Put(i, Max(first.At(i), value));
            }
        }

        return second;
    }

    /// <summary>
    /// How many more edges a frame has than is usual, at the usual contrast: shadows add edges. Fog takes them
    /// away without making the light more even, so lost contrast counts against a frame too.
    /// </summary>
    [MethodImpl(Kernel)]
    private static float ShadowEdges(SampleCells frame, Plane typical)
    {
        Plane brightness = frame.Logs.Brightness;
        float contrast = frame.Contrast(typical);
        Vector<float> sum = default, count = default;
        for (int i = 0, width = typical.Width; i + width + 1 + Count <= typical.Area; i += Count)
        {
            int next = i + width + 1;
            Vector<float> seen = frame.Seen.At(i) * frame.Seen.At(next);
            Vector<float> own = Vector.Abs(brightness.At(next) - brightness.At(i)) / contrast, usual = Vector.Abs(typical.At(next) - typical.At(i));
            Vector<float> noise = MulAdd(PowerCode.LogPerCode(brightness.At(i)), All(NoiseCodes), All(LeastEdge));

            // Texture cancels against the usual, so that only edges gained and lost remain.
            sum += seen * (Max(own - usual - noise, All(0)) - (Max(usual - own - noise, All(0)) * LostEdgeWorth) + (usual * (1 - contrast) * FogCost));
            count += seen;
        }

        return Vector.Sum(sum) / MathF.Max(Vector.Sum(count), 1);
    }

    /// <summary>One step of mean shift in each cell, over time.</summary>
    [MethodImpl(Kernel)]
    private static Opponent MeanNear(Plane centre, Plane choosiness, SampleCells[] frames, Vector3[] exposures, float[] weights)
    {
        using var workspace = new Workspace();
        Opponent mean = Opponent.From(_ => new Plane(centre.Width, centre.Height));
        Plane total = workspace.PlaneLike(centre);
        total.Pixels.Clear();
        for (int n = 0; n < frames.Length; n++)
        {
            ((Plane brightness, Plane warmth, Plane tint), _, Plane counts) = frames[n];
            Vector3 exposure = exposures[n];
            for (int i = 0; i < centre.Area; i += Count)
            {
                Vector<float> value = brightness.At(i) - All(exposure.X), distance = (value - centre.At(i)) * choosiness.At(i);
                Vector<float> spread = MulAdd(distance, distance, All(1)), weight = counts.At(i) * weights[n] / (spread * spread * spread);
                total.Put(i, total.At(i) + weight);
                mean.Brightness.Put(i, MulAdd(weight, value, mean.Brightness.At(i)));
                mean.Warmth.Put(i, MulAdd(weight, warmth.At(i) - All(exposure.Y), mean.Warmth.At(i)));
                mean.Tint.Put(i, MulAdd(weight, tint.At(i) - All(exposure.Z), mean.Tint.At(i)));
            }
        }

        for (int i = 0; i < centre.Area; i += Count)
        {
            Vector<float> scale = All(1) / Max(total.At(i), All(1e-12f));
            for (int axis = 0; axis < 3; axis++)
            {
                mean[axis].Put(i, mean[axis].At(i) * scale);
            }

            total.Put(i, Min(total.At(i) * 1e12f, All(1)));
        }

        for (int axis = 0; axis < 3; axis++)
        {
            PushPull.Fill(mean[axis], total);
        }

        return mean;
    }
}

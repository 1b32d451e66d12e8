using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Holds a light back wherever taking it out would give the frame an edge that it does not have. Such an edge can only come
/// from the reflectance: a ridge behind fog, a window in black shade, a van that has left. There the light is smoothed, and
/// if that is not enough, given up.
/// </summary>
internal static class NewEdges
{
    /// <summary>An edge may grow by this factor, as it does when haze or glare is taken out.</summary>
    private const float Growth = 1.9f;

    /// <summary>In log codes a cell: an edge too faint to see.</summary>
    private const float Faint = 0.012f;

    /// <summary>Codes added before the logarithm, so that lifting the noise of black counts as making edges.</summary>
    private const float Floor = 24;

    /// <summary>In cells: how far from the frame's own edge one may lie, and the blur that takes the grain off both.</summary>
    private const int Reach = 2;
    private const float Grain = 1.1f;

    /// <summary>For each attempt: the cells to a block over which the light is smoothed, and the share of it that is then kept.</summary>
    private static readonly (int Step, float Kept)[] Attempts = [(4, 1), (8, 1), (16, 0.2f)];

    /// <summary>In cells: fewer new edges in a whole frame are specks that nobody sees.</summary>
    private const float Negligible = 10;

    /// <summary>In cells: the width of a line of new edges around which the light is wholly smoothed.</summary>
    private const float FullPatch = 1.2f;

    /// <summary>Of the skyline: the shares in new edges from which the rest of it begins to follow, and wholly does.</summary>
    private const float SomeSkyline = 0.1f, MuchSkyline = 0.3f;

    /// <summary>Smooths <paramref name="light"/> in place, and returns how far it did so, from 0 to 1.</summary>
    /// <param name="belowSkyline">Keeps the smoothed light from spilling into the sky.</param>
    [MethodImpl(Kernel)]
    public static Plane Restrain(Opponent light, Comparison frame, Plane belowSkyline, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane restraint = workspace.PlaneLike(frame.Seen), excess = scratch.PlaneLike(restraint), allowed = scratch.PlaneLike(restraint);
        restraint.Pixels.Clear();
        Edges(frame.Source, null, allowed);
        Morphology.Dilate(allowed, allowed, Reach);
        foreach ((int step, float kept) in Attempts)
        {
            Edges(frame.Graded, light, excess);
            for (int i = 0; i < excess.Area; i += Count)
            {
                excess.Put(i, frame.Seen.At(i) * Ramp(excess.At(i) / MulAdd(allowed.At(i), All(Growth), All(Faint)), 1, 1.3f));
            }

            if (TensorPrimitives.Sum(excess.Pixels) < Negligible)
            {
                break;
            }

            Plane share = Around(excess, step, scratch);
            AlongWholeSkyline(share, frame.Ground, belowSkyline);
            for (int axis = 0; axis < 3; axis++)
            {
                Plane sharp = light[axis], smooth = Blur.Broad(sharp, step, 1, scratch);
                for (int i = 0; i < sharp.Area; i += Count)
                {
                    sharp.Put(i, Mix(sharp.At(i), smooth.At(i) * belowSkyline.At(i) * kept, share.At(i)));
                }
            }

            for (int i = 0; i < share.Area; i += Count)
            {
                restraint.Put(i, Max(restraint.At(i), share.At(i)));
            }
        }

        return restraint;
    }

    /// <summary>1 over and around patches of new edges, fading out beyond. Single cells, which nobody sees, count for little.</summary>
    [MethodImpl(Kernel)]
    private static Plane Around(Plane excess, int step, Workspace workspace)
    {
        Plane share = Blur.Broad(excess, step / 2, 1.3f, workspace);
        float full = FullPatch / step;
        for (int i = 0; i < share.Area; i += Count)
        {
            Vector<float> rise = Ramp(share.At(i), 0.1f * full, full);
            share.Put(i, rise * rise * MulAdd(rise, All(-2), All(3)));
        }

        return share;
    }

    /// <summary>In place. A hazy ridge that is relit here and not there would be in blotches, so it is treated alike all along.</summary>
    [MethodImpl(Kernel)]
    private static void AlongWholeSkyline(Plane share, Plane ground, Plane belowSkyline)
    {
        Vector<float> held = default, all = default;
        for (int i = 0; i + Count <= share.Area; i += Count)
        {
            Vector<float> near = ground.At(i) * (All(1) - belowSkyline.At(i));
            (held, all) = (MulAdd(near, share.At(i), held), all + near);
        }

        Vector<float> following = Ramp(All(Vector.Sum(held) / (Vector.Sum(all) + 1)), SomeSkyline, MuchSkyline);
        for (int i = 0; i < share.Area && following[0] > 0; i += Count)
        {
            share.Put(i, Max(share.At(i), following * Ramp(belowSkyline.At(i), 1, 0.8f)));
        }
    }

    /// <summary>The steepest of the red and the blue channel's slopes, in log codes a cell. Green seldom has an edge that both lack.</summary>
    /// <param name="less">The light to take out first, if any.</param>
    [MethodImpl(Kernel)]
    private static void Edges(Opponent picture, Opponent? less, Plane slopes)
    {
        using var workspace = new Workspace();
        Plane codes = workspace.PlaneLike(slopes), logs = workspace.PlaneLike(slopes);
        slopes.Pixels.Clear();
        foreach (int channel in (ReadOnlySpan<int>)[0, 2])
        {
            Vector3 weights = Opponent.Weights(channel);
            for (int i = 0; i < codes.Area; i += Count)
            {
                Vector<float> log = picture.Mixed(weights, i) - (less is null ? default : less.Mixed(weights, i));
                codes.Put(i, Clamp(PowerCode.FromLog(log), 0, 255));
            }

            Blur.Gaussian(codes, logs, Grain);
            for (int i = 0; i < logs.Area; i += Count)
            {
                logs.Put(i, Log(logs.At(i) + All(Floor)));
            }

            for (int width = logs.Width, i = width; i < logs.Area - width; i += Count)
            {
                Vector<float> across = logs.At(i + 1) - logs.At(i - 1), down = logs.At(i + width) - logs.At(i - width);
                slopes.Put(i, Max(slopes.At(i), Vector.SquareRoot(MulAdd(across, across, down * down)) * 0.5f));
            }
        }

        // The outermost cells lack a neighbour.
        slopes.Row(slopes.Height - 1).Clear();
        for (int y = 0; y < slopes.Height; y++)
        {
            slopes[0, y] = slopes[slopes.Width - 1, y] = 0;
        }
    }
}

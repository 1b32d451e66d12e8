using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Withdraws the fine layer wherever it would give the frame an edge or a slope that it does not have: where |∇ log clean| exceeds
/// a multiple of the largest |∇ log frame| nearby. Such an edge can only come from the reflectance, as with a ridge behind fog, a
/// window in black shade or a van that has left.
/// </summary>
internal static class NewEdges
{
    /// <summary>An edge may grow by this factor, as it does when haze or glare is taken out.</summary>
    private const float Growth = 1.8f;

    /// <summary>In log codes a cell: a sharp edge and a soft slope that are too faint to see.</summary>
    private const float FaintEdge = 0.012f, FaintSlope = 0.003f;

    /// <summary>Codes added before the logarithm, so that lifting the noise of black counts as making edges.</summary>
    private const float Floor = 24;

    /// <summary>In cells: how far from the frame's own edge one may lie.</summary>
    private const int Reach = 2;

    /// <summary>In cells, the blur that takes the grain off an edge; and in blocks of 2 × 2 cells, the one that leaves only soft slopes.</summary>
    private const float Grain = 1.1f, Soft = 1.35f;

    /// <summary>Withdrawing in one place can make an edge beside it.</summary>
    private const int Attempts = 2;

    /// <summary>In cells: fewer new edges in a whole frame are specks that nobody sees.</summary>
    private const float Negligible = 10;

    /// <summary>Lowers <paramref name="share"/> in place.</summary>
    /// <param name="share">Of the fine layer, which leads from <paramref name="baseLayer"/> to <paramref name="wanted"/>.</param>
    [MethodImpl(Kernel)]
    public static void Withdraw(Plane share, Opponent source, Opponent baseLayer, Opponent wanted)
    {
        using var workspace = new Workspace();
        var halves = new Grid(share.Width, share.Height, 2);
        (Plane edges, Plane slopes) = Steepness(source, null, workspace);
        Plane grain = Blur.Box(PushPull.Shrink(edges, 2, workspace), 2, workspace);
        Morphology.Dilate(edges, edges, Reach);
        Morphology.Dilate(slopes, slopes, Reach);
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            using var scratch = new Workspace();
            (Plane newEdges, Plane newSlopes) = Steepness(source, (baseLayer, wanted, share), scratch);
            Plane soft = Enlarger.Enlarge(halves, newSlopes.Fill(i => newSlopes.At(i) / MulAdd(Max(slopes.At(i), grain.At(i)), All(Growth), All(2 * FaintSlope))), scratch);
            (Plane excess, Vector<float> total) = (newEdges, default);
            for (int i = 0; i < excess.Area; i += Count)
            {
                excess.Put(i, Ramp(Max(soft.At(i), newEdges.At(i) / MulAdd(edges.At(i), All(Growth), All(FaintEdge))), 0.9f, 1.2f));
                total += Vector.ConditionalSelect(Before(excess.Area - i), excess.At(i), default);
            }

            if (Vector.Sum(total) < Negligible)
            {
                break;
            }

            Plane around = Blur.Broad(excess, 4, 1, scratch);
            for (int i = 0; i < share.Area; i += Count)
            {
                share.Put(i, share.At(i) * Ramp(around.At(i), 0.2f, 0.01f));
            }
        }
    }

    /// <summary>
    /// In log codes, the steeper of the red and the blue channel: its edges for each cell, and its soft slopes for each block of 2 × 2.
    /// Green seldom has an edge that both lack.
    /// </summary>
    /// <param name="gain">The layers that are to be added first, if any.</param>
    [MethodImpl(Kernel)]
    private static (Plane Edges, Plane Slopes) Steepness(Opponent source, (Opponent Base, Opponent Wanted, Plane Share)? gain, Workspace workspace)
    {
        Plane like = source.Brightness;
        (Opponent? from, Opponent to, Plane share) = gain.GetValueOrDefault();
        using var scratch = new Workspace();
        Plane edges = workspace.PlaneLike(like), slopes = new Grid(like.Width, like.Height, 2).Plane(workspace);
        edges.Pixels.Clear();
        slopes.Pixels.Clear();
        Plane codes = scratch.PlaneLike(like);
        foreach (Vector3 weights in (ReadOnlySpan<Vector3>)[Opponent.Weights(0), Opponent.Weights(2)])
        {
            for (int i = 0; i < codes.Area; i += Count)
            {
                Vector<float> more = from is null ? default : Mix(from.Mixed(weights, i), to.Mixed(weights, i), share.At(i));
                codes.Put(i, Clamp(PowerCode.FromLog(source.Mixed(weights, i) + more), 0, 255));
            }

            Raise(slopes, PushPull.Shrink(codes, 2, scratch), Soft);
            Raise(edges, codes, Grain);
        }

        return (edges, slopes);
    }

    /// <summary>Raises <paramref name="steepest"/> to the size of the logarithm's gradient in <paramref name="codes"/>, which it overwrites.</summary>
    [MethodImpl(Kernel)]
    private static void Raise(Plane steepest, Plane codes, float blur)
    {
        Blur.Gaussian(codes, codes, blur);
        for (int width = codes.Width, i = width; i < codes.Area - width; i += Count)
        {
            Vector<float> across = codes.At(i + 1) - codes.At(i - 1), down = codes.At(i + width) - codes.At(i - width);
            steepest.Put(i, Max(steepest.At(i), Vector.SquareRoot(MulAdd(across, across, down * down)) / ((codes.At(i) + All(Floor)) * 2)));
        }

        // The outermost cells lack a neighbour.
        steepest.Row(steepest.Height - 1).Clear();
        for (int y = 0; y < steepest.Height; y++)
        {
            steepest[0, y] = steepest[steepest.Width - 1, y] = 0;
        }
    }
}

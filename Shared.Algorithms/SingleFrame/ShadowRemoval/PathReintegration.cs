using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Shadow removal along random Hamiltonian cycles that cross each border once (Fredembach 2006, sections 5.3 to 5.5).</summary>
/// <remarks>
/// Integrating along a cycle, without the gradients in the border, adds to a whole shadow the step at which the cycle entered it.
/// What is left over when the cycle comes out again is its error. Each shadow takes the median of its best few cycles.
/// </remarks>
internal static class PathReintegration
{
    /// <summary>Twice as many as in the thesis, since those that enter beside an object are discarded.</summary>
    private const int Cycles = 24;

    /// <summary>How many count. The thesis averages four, but a cycle that enters and leaves across one change of surface shows no error.</summary>
    private const int Best = 7;

    /// <summary>What to add to the picture; zero outside the mask and in shadows that no cycle could enter.</summary>
    /// <param name="mask">1 in shadow.</param>
    /// <param name="band">Above 0 on the whole closed border.</param>
    /// <param name="edges">Above 0 on the part of it where only the light changes.</param>
    public static LogImage Lift(LogImage picture, Plane mask, Plane band, Plane edges, Cores cores)
    {
        Segments pieces = mask.Pieces();
        Plane opening = edges.Dilated(1);
        var visits = new List<Visit>[Cycles];
        cores.For(Cycles, seed =>
        {
            int[] cycle = HamiltonianCycle.Create(mask.Width, mask.Height, new Random(seed), (first, second) =>
                band.Data[first] > 0 || band.Data[second] > 0 || pieces.Labels[first] != pieces.Labels[second]);
            visits[seed] = Integrate([.. cycle.Where(pixel => band.Data[pixel] <= 0)], picture, mask, pieces, opening);
        });
        Dictionary<int, Vector3> lifts = visits.SelectMany(list => list)
            .GroupBy(visit => visit.Piece)
            .ToDictionary(piece => piece.Key, piece => Median([.. piece.OrderBy(visit => visit.Error).Take(Best)]));
        return PixelVectors.Build(mask, i => lifts.GetValueOrDefault(pieces.Labels[i]));
    }

    private static Vector3 Median(Visit[] visits) => ColourVectors.Median(Array.ConvertAll(visits, visit => visit.Lift));

    private static List<Visit> Integrate(int[] path, LogImage picture, Plane mask, Segments pieces, Plane opening)
    {
        List<Visit> visits = [];
        Vector3? lift = null;
        int start = Array.FindIndex(path, pixel => mask.Data[pixel] <= 0);
        for (int step = 0; start >= 0 && step < path.Length; step++)
        {
            int from = path[(start + step) % path.Length], to = path[(start + step + 1) % path.Length];
            if (pieces.Labels[from] != pieces.Labels[to])
            {
                bool open = opening.Data[from] > 0 && opening.Data[to] > 0;
                Vector3 jump = picture.At(from) - picture.At(to);
                if (open && mask.Data[to] <= 0 && lift is { } carried)
                {
                    visits.Add(new(pieces.Labels[from], carried, (carried + jump).Length()));
                }

                lift = open && mask.Data[from] < mask.Data[to] ? jump : null;
            }
        }

        return visits;
    }

    private readonly record struct Visit(int Piece, Vector3 Lift, float Error);
}

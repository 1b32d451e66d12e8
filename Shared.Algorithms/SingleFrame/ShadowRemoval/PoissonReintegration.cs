using Evenlight.Algorithms.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Shadow removal by reintegrating the log gradients without those on shadow edges (Finlayson, Hordley and Drew 2002).</summary>
/// <remarks>Texture on the edges is lost, and a gap in an edge smears light over the whole picture.</remarks>
internal static class PoissonReintegration
{
    /// <summary>What to add to the picture. The solve leaves a constant open; it is chosen so that the median pixel does not change.</summary>
    /// <param name="edges">Above 0 where the light changes.</param>
    public static LogImage Lift(LogImage picture, Plane edges, Cores cores) => LogImage.From(channel =>
    {
        // The lift has the opposite of the picture's gradients on the edges, and none elsewhere.
        (Plane dx, Plane dy) = Poisson.Gradient(picture[channel]);
        for (int y = 0; y < edges.Height; y++)
        {
            for (int x = 0; x < edges.Width; x++)
            {
                dx[x, y] *= edges[x, y] > 0 || edges[Math.Min(x + 1, edges.Width - 1), y] > 0 ? -1 : 0;
                dy[x, y] *= edges[x, y] > 0 || edges[x, Math.Min(y + 1, edges.Height - 1)] > 0 ? -1 : 0;
            }
        }

        Plane lift = Poisson.Solve(dx, dy, cores);
        float median = Quantile.Median(lift.Clone().Pixels);
        return lift.Map(value => value - median);
    });
}

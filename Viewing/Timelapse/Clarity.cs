using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>
/// Finds the frame that shows most of its scene. Fog, rain on the lens and flare all take the reflectance's detail out of some part of
/// the picture, and dusk buries it in noise.
/// </summary>
internal sealed class Clarity(FinishedView view) : IDisposable
{
    /// <summary>Of a day's frames, so many are looked at.</summary>
    private const int MostCandidates = 16;

    /// <summary>In pixels of the small pictures that are compared: their width, a tile's side, and the blur that leaves no detail.</summary>
    private const int Width = 240, Tile = 15, Reach = 2;

    /// <summary>In log codes: a tile with less detail is sky or water.</summary>
    private const float LeastDetail = 0.01f;

    private readonly ArchiveReader products = new(view.Folder);
    private readonly int height = Math.Max(Width * view.Height / view.Width, 1);
    private (string Path, Plane? Detail) scene = ("", null);

    /// <param name="day">Frames in order of preference, each with a factor on its score.</param>
    public FinishedFrame Clearest(IReadOnlyList<(FinishedFrame Frame, double Factor)> day)
    {
        string path = day[0].Frame.Reflectance;
        scene = scene.Path == path || day.Count == 1 ? scene : (path, DetailOf(path));
        return day.Count == 1 || scene.Detail is not { } usual ? day[0].Frame : day.EvenlySpread(MostCandidates)
            .InParallel(MostCandidates, Cores.All, each => (each.Frame, Score: DetailOf(each.Frame.Product!) is { } own ? each.Factor * Score(own, usual) : -1))
            .MaxBy(each => each.Score).Frame;
    }

    public void Dispose() => products.Dispose();

    /// <summary>The geometric mean over the tiles, so that one blinded part counts for much, of how strongly and how truly the detail is there.</summary>
    private static double Score(Plane own, Plane usual)
    {
        const double Floor = 0.05;
        (double sum, int tiles) = (0, 0);
        for (int top = 0; top + Tile <= own.Height; top += Tile)
        {
            for (int left = 0; left + Tile <= own.Width; left += Tile)
            {
                (double shared, double first, double second) = (0, 1e-9, 0);
                for (int i = 0; i < Tile * Tile; i++)
                {
                    (float a, float b) = (own[left + (i % Tile), top + (i / Tile)], usual[left + (i % Tile), top + (i / Tile)]);
                    (shared, first, second) = (shared + (a * b), first + (a * a), second + (b * b));
                }

                if (second >= Tile * Tile * LeastDetail * LeastDetail)
                {
                    sum += Math.Log(Floor + (Math.Clamp(shared / second, 0, 1.2) * Math.Sqrt(Math.Max(shared, 0) / Math.Sqrt(first * second))));
                    tiles++;
                }
            }
        }

        return Math.Exp(sum / Math.Max(tiles, 1));
    }

    private Plane? DetailOf(string path)
    {
        try
        {
            using FileBytes file = products.Read(path);
            using Raster small = Preview.Decode(file.Memory, Width, height);
            Plane logs = Plane.From(Width, height, (x, y) => small.Row(y)[(3 * x) + 1]);
            ReducedFrame.TakeLog(logs);
            return logs.Combine(Blur.Gaussian(logs, Reach), (sharp, soft) => sharp - soft);
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }
}

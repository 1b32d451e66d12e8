using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Fills a band with patches copied from around it, edges first (Criminisi, Pérez and Toyama 2004).</summary>
/// <remarks>It invents: whatever lay wholly within the band is gone.</remarks>
internal sealed class ExemplarInpainting
{
    /// <summary>Candidate patches on each side of the target. A wider search takes longer strides instead.</summary>
    private const int SearchSteps = 12;

    private readonly Vector3[] colours;
    private readonly Plane confidence;
    private readonly Plane sources;
    private readonly int radius;
    private readonly int width;
    private readonly int height;

    private ExemplarInpainting(LogImage image, Plane holes, int radius)
    {
        (colours, this.radius, width, height) = (image.ToVectors(), radius, image.Width, image.Height);
        confidence = holes.Map(hole => hole > 0 ? 0 : 1);
        Plane whole = confidence.Eroded(radius);
        sources = Plane.From(width, height, (x, y) => x >= radius && y >= radius && x < width - radius && y < height - radius ? whole[x, y] : 0);
    }

    /// <summary>A copy with the holes (above 0) filled. They stay as they are if no whole patch lies outside them.</summary>
    /// <param name="radius">Pixels from a patch's middle to its side.</param>
    public static LogImage Fill(LogImage image, Plane holes, int radius)
    {
        var inpainting = new ExemplarInpainting(image, holes, radius);
        if (inpainting.sources.Pixels.Contains(1))
        {
            inpainting.Run();
        }

        return PixelVectors.Build(holes, i => inpainting.colours[i]);
    }

    private void Run()
    {
        var front = new PriorityQueue<int, float>();
        for (int pixel = 0; pixel < colours.Length; pixel++)
        {
            Offer(front, pixel % width, pixel / width);
        }

        while (front.TryDequeue(out int target, out _))
        {
            if (confidence.Data[target] > 0)
            {
                continue;
            }

            (int y, int x) = Math.DivRem(target, width);
            int[] patch = Patch(x, y, radius);
            int shift = BestSource(x, y, [.. patch.Where(pixel => confidence.Data[pixel] > 0)]) - target;
            float inherited = MathF.Max(patch.Average(pixel => confidence.Data[pixel]), 1e-6f);
            foreach (int pixel in patch.Where(pixel => confidence.Data[pixel] == 0))
            {
                (colours[pixel], confidence.Data[pixel]) = (colours[pixel + shift], inherited);
            }

            foreach (int pixel in Patch(x, y, radius + 1))
            {
                Offer(front, pixel % width, pixel / width);
            }
        }
    }

    private int[] Patch(int x, int y, int reach)
    {
        int left = Math.Max(x - reach, 0), top = Math.Max(y - reach, 0);
        int columns = Math.Min(x + reach, width - 1) - left + 1, rows = Math.Min(y + reach, height - 1) - top + 1;
        return [.. Enumerable.Range(0, columns * rows).Select(i => ((top + (i / columns)) * width) + left + (i % columns))];
    }

    private bool IsKnown(int x, int y) => (uint)x < width && (uint)y < height && confidence[x, y] > 0;

    /// <summary>Queues a pixel of the front: sooner the more is known around it, and the stronger the edge that runs into the hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(PriorityQueue<int, float> front, int x, int y)
    {
        if (IsKnown(x, y) || !(IsKnown(x - 1, y) || IsKnown(x + 1, y) || IsKnown(x, y - 1) || IsKnown(x, y + 1)))
        {
            return;
        }

        float known = 0;
        Vector2 outwards = default, isophote = default;
        for (int row = y - radius; row <= y + radius; row++)
        {
            for (int column = x - radius; column <= x + radius; column++)
            {
                if (IsKnown(column, row) && IsKnown(column + 1, row) && IsKnown(column, row + 1))
                {
                    int pixel = (row * width) + column;
                    known += confidence.Data[pixel];
                    outwards += new Vector2(column - x, row - y);
                    var turned = new Vector2(colours[pixel].Y - colours[pixel + width].Y, colours[pixel + 1].Y - colours[pixel].Y);
                    isophote = turned.LengthSquared() > isophote.LengthSquared() ? turned : isophote;
                }
            }
        }

        const float FlatPriority = 0.05f;
        front.Enqueue((y * width) + x, -known * (FlatPriority + (MathF.Abs(Vector2.Dot(isophote, outwards)) / (outwards.Length() + 1))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestSource(int x, int y, int[] known)
    {
        int best = -1, target = (y * width) + x;
        float least = float.PositiveInfinity;
        for (int stride = Math.Max(1, radius / 2); best < 0; stride *= 2)
        {
            if (stride > width + height)
            {
                return sources.Pixels.IndexOf(1);
            }

            for (int k = 0; k < ((2 * SearchSteps) + 1) * ((2 * SearchSteps) + 1); k++)
            {
                (int down, int across) = Math.DivRem(k, (2 * SearchSteps) + 1);
                int source = sources.IndexAt(new(x + ((across - SearchSteps) * stride), y + ((down - SearchSteps) * stride)));
                if (sources.Data[source] > 0)
                {
                    float distance = 0;
                    for (int i = 0; i < known.Length && distance < least; i++)
                    {
                        distance += Vector3.DistanceSquared(colours[known[i]], colours[known[i] + source - target]);
                    }

                    (best, least) = distance < least ? (source, distance) : (best, least);
                }
            }
        }

        return best;
    }
}

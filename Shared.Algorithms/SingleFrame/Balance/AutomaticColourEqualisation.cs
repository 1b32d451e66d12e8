using System.Numerics.Tensors;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// ACE of Gatta, Rizzi and Marini: in each encoded channel, a pixel becomes the mean of its saturated differences from
/// all others, weighted by 1 / distance, and the result is stretched to the full range. That weight falls so slowly that
/// a coarse grid of histograms stands in for the other pixels, which makes the time linear in their number.
/// It equalises contrast as well as colour, so it is no faithful white balance.
/// </summary>
internal static class AutomaticColourEqualisation
{
    /// <summary>Differences saturate at 1 / this of the range.</summary>
    public const float Slope = 5;

    /// <summary>Cells along the longer side. The time of the sum over the grid grows with its fourth power.</summary>
    private const int GridSize = 48;

    /// <summary>Values at which the response is tabulated; the saturation's corners fall on them.</summary>
    private const int Levels = 41;

    /// <summary>The mean of 1 / distance between two points in a square of side one.</summary>
    private const float WeightWithinCell = 2.973f;

    public static LinearImage Apply(LinearImage image) => LinearImage.From(c =>
    {
        Plane response = Response(image[c].Map(Srgb.Encode));
        return HistogramStretch.Stretch(response, TensorPrimitives.Min<float>(response.Pixels), TensorPrimitives.Max<float>(response.Pixels))
            ?? image[c].Clone();
    });

    /// <summary>Each pixel's weighted mean difference from the others, from -1 to 1.</summary>
    public static Plane Response(Plane encoded)
    {
        int cell = (Math.Max(encoded.Width, encoded.Height) + GridSize - 1) / GridSize;
        int columns = (encoded.Width + cell - 1) / cell, rows = (encoded.Height + cell - 1) / cell;
        var histograms = new Plane(Levels, columns * rows);
        for (int y = 0; y < encoded.Height; y++)
        {
            for (int x = 0; x < encoded.Width; x++)
            {
                (int level, int next, float share) = Between(encoded[x, y] * (Levels - 1), Levels);
                histograms[level, (y / cell * columns) + (x / cell)] += 1 - share;
                histograms[next, (y / cell * columns) + (x / cell)] += share;
            }
        }

        Plane table = Tabulate(histograms, columns, WeightWithinCell * (1 - (1f / cell)));
        return Plane.From(encoded.Width, encoded.Height, (x, y) =>
        {
            (int level, int next, float share) = Between(encoded[x, y] * (Levels - 1), Levels);
            (int left, int right, float across) = Between(((x + 0.5f) / cell) - 0.5f, columns);
            (int top, int bottom, float down) = Between(((y + 0.5f) / cell) - 0.5f, rows);
            float At(int column, int row) => float.Lerp(table[level, (row * columns) + column], table[next, (row * columns) + column], share);
            return float.Lerp(float.Lerp(At(left, top), At(right, top), across), float.Lerp(At(left, bottom), At(right, bottom), across), down);
        });
    }

    /// <summary>For each cell, a row with the response that a pixel of each level would have there.</summary>
    private static Plane Tabulate(Plane histograms, int columns, float ownWeight)
    {
        var table = new Plane(Levels, histograms.Height);
        var saturated = Plane.From(Levels, Levels, (other, level) => Math.Clamp(Slope * (level - other) / (Levels - 1), -1, 1));
        Cores.All.For(histograms.Height, cell =>
        {
            Span<float> seen = stackalloc float[Levels];
            for (int other = 0; other < histograms.Height; other++)
            {
                int dx = (other % columns) - (cell % columns), dy = (other / columns) - (cell / columns);
                TensorPrimitives.MultiplyAdd(histograms.Row(other), other == cell ? ownWeight : 1 / MathF.Sqrt((dx * dx) + (dy * dy)), seen, seen);
            }

            float total = MathF.Max(TensorPrimitives.Sum<float>(seen), float.Epsilon);
            for (int level = 0; level < Levels; level++)
            {
                table[level, cell] = TensorPrimitives.Dot<float>(seen, saturated.Row(level)) / total;
            }
        });
        return table;
    }

    private static (int Low, int High, float Share) Between(float position, int count)
    {
        position = Math.Clamp(position, 0, count - 1);
        return ((int)position, Math.Min((int)position + 1, count - 1), position - (int)position);
    }
}

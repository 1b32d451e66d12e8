using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The temporal median of the log gradients of registered frames (Weiss 2001). Shadow edges are sparse and move,
/// so what is left are the edges of the reflectance. An edge that stays put in half of the frames survives too.
/// </summary>
internal static class MedianGradients
{
    public const int RowsPerStrip = 12;

    /// <summary>Takes the forward differences of a row. A strip's rows come in order, and the strips in any.</summary>
    public delegate void RowTaker(int y, ReadOnlySpan<float> across, ReadOnlySpan<float> down);

    /// <summary>Forward differences of one channel; 0 where no frame shows both pixels, and so in the last column and row.</summary>
    public static void Of(ILogSeries series, int channel, int width, int height, RowTaker take, Cores cores)
    {
        var median = new TemporalMedian(series.Count);
        int count = series.Count, stride = width + Plane.Slack;
        cores.ForStrips(height, RowsPerStrip, (top, bottom) =>
        {
            using var workspace = new Workspace();
            int rows = Math.Min(bottom + 1, height) - top;
            ILogSeries.RowReader[] readers = [.. Enumerable.Range(0, count).Select(image => series.Strip(image, channel, top, rows, workspace))];
            short[] upper = workspace.Array<short>(count * stride), lower = workspace.Array<short>(count * stride);
            short[] steps = workspace.Array<short>(count * stride), middle = workspace.Array<short>(width);
            Plane gradients = workspace.Plane(width, 2);
            LogRow(top, lower);
            for (int y = top; y < bottom; y++)
            {
                (upper, lower) = (lower, upper);
                LogRow(Math.Min(y + 1, height - 1), lower);
                MedianRow(upper, 1, gradients.Row(0));
                MedianRow(lower, 0, gradients.Row(1));
                take(y, gradients.Row(0), gradients.Row(1));
            }

            void LogRow(int y, short[] target)
            {
                for (int i = 0; i < count; i++)
                {
                    readers[i](y, target, i * stride, stride);
                }
            }

            void MedianRow(short[] next, int shift, Span<float> target)
            {
                Subtract(next, shift, upper, steps, count * stride);
                median.Of(steps, stride, middle.AsSpan(0, width));
                ToFloats(middle, 1 / series.Steps, target);
            }
        });
    }

    [MethodImpl(Kernel)]
    private static void Subtract(short[] next, int shift, short[] here, short[] steps, int length)
    {
        Vector<short> missing = new(TemporalMedian.Missing);
        for (int i = 0; i < length; i += Vector<short>.Count)
        {
            Vector<short> a = here.At(i), b = next.At(i + shift);
            steps.Put(i, Vector.ConditionalSelect(Vector.Equals(Vector.Min(a, b), missing), missing, b - a));
        }
    }

    [MethodImpl(Kernel)]
    private static void ToFloats(short[] steps, float logPerStep, Span<float> target)
    {
        for (int x = 0; x < target.Length; x++)
        {
            target[x] = (steps[x] == TemporalMedian.Missing ? 0 : steps[x]) * logPerStep;
        }
    }
}

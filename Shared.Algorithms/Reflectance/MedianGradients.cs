using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// The temporal median of the log gradients of registered frames (Weiss 2001). Shadow edges are sparse and move,
/// so what is left are the edges of the reflectance. An edge that stays put in half of the frames survives too.
/// </summary>
internal static class MedianGradients
{
    /// <summary>Steps to one natural log: the gradient from black to white, 7.1, still fits 16 bits.</summary>
    private const float Steps = 4096;

    private const int RowsPerStrip = 12;

    /// <summary>Forward differences of one channel; 0 where no frame shows both pixels.</summary>
    /// <param name="passedOver">For each frame, 1 in the cells of the sample's grid that do not count.</param>
    public static void Of(FrameSample sample, Plane[] passedOver, int channel, Plane across, Plane down, Cores cores)
    {
        var median = new TemporalMedian(sample.Count);
        int width = across.Width, height = across.Height, count = sample.Count, stride = width + Plane.Slack;
        cores.ForStrips(height, RowsPerStrip, (top, bottom) =>
        {
            using var workspace = new Workspace();
            int length = (Math.Min(bottom + 1, height) - top) * width;
            byte[][] codes = [.. Enumerable.Range(0, count).Select(_ => workspace.Array<byte>(length))];
            short[] upper = workspace.Array<short>(count * stride), lower = workspace.Array<short>(count * stride);
            short[] steps = workspace.Array<short>(count * stride), middle = workspace.Array<short>(width);
            for (int i = 0; i < count; i++)
            {
                sample.Read(i, channel, top, codes[i].AsSpan(0, length));
            }

            LogRow(top, lower);
            for (int y = top; y < bottom; y++)
            {
                (upper, lower) = (lower, upper);
                LogRow(Math.Min(y + 1, height - 1), lower);
                MedianRow(upper, 1, across.Row(y));
                MedianRow(lower, 0, down.Row(y));
            }

            void LogRow(int y, short[] target)
            {
                for (int i = 0; i < count; i++)
                {
                    ToLogs(codes[i], (y - top) * width, sample.Coverages[i][y], target, i * stride, stride);
                    Strike(passedOver[i].Row(y / sample.Grid.Step), sample.Grid.Step, target.AsSpan(i * stride, stride));
                }
            }

            void MedianRow(short[] next, int shift, Span<float> target)
            {
                Subtract(next, shift, upper, steps, count * stride);
                median.Of(steps, stride, middle.AsSpan(0, width));
                ToFloats(middle, target);
            }
        });
    }

    [MethodImpl(Kernel)]
    private static void ToLogs(byte[] codes, int from, (int Start, int End) covered, short[] target, int to, int length)
    {
        for (int x = covered.Start; x < covered.End; x += Vector<byte>.Count)
        {
            Vector.Widen(codes.At(from + x), out Vector<ushort> low, out Vector<ushort> high);
            target.Put(to + x, Vector.Narrow(Fixed(Vector.WidenLower(low)), Fixed(Vector.WidenUpper(low))));
            target.Put(to + x + Vector<short>.Count, Vector.Narrow(Fixed(Vector.WidenLower(high)), Fixed(Vector.WidenUpper(high))));
        }

        target.AsSpan(to, covered.Start).Fill(TemporalMedian.Missing);
        target.AsSpan(to + covered.End, length - covered.End).Fill(TemporalMedian.Missing);
    }

    [MethodImpl(Kernel)]
    private static void Strike(ReadOnlySpan<float> passedOver, int step, Span<short> logs)
    {
        ReadOnlySpan<int> flags = MemoryMarshal.Cast<float, int>(passedOver);
        for (int at = 0, gap; (gap = flags[at..].IndexOfAnyExcept(0)) >= 0;)
        {
            int start = at + gap, run = flags[start..].IndexOf(0);
            at = run < 0 ? flags.Length : start + run;
            logs[(start * step)..(at * step)].Fill(TemporalMedian.Missing);
        }
    }

    [MethodImpl(Inline)]
    private static Vector<int> Fixed(Vector<uint> code) =>
        Vector.ConvertToInt32Native(PowerCode.ToLog(Vector.ConvertToSingle(Vector.AsVectorInt32(code))) * Steps);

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
    private static void ToFloats(short[] steps, Span<float> target)
    {
        for (int x = 0; x < target.Length; x++)
        {
            target[x] = (steps[x] == TemporalMedian.Missing ? 0 : steps[x]) * (1 / Steps);
        }
    }
}

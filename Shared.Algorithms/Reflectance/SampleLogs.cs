using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>A job's sample of 8-bit frames, as the logarithms that their median gradients are taken of.</summary>
/// <param name="passedOver">For each frame, 1 in the cells of the sample's grid that do not count.</param>
internal sealed class SampleLogs(FrameSample sample, Plane[] passedOver) : ILogSeries
{
    /// <summary>The gradient from black to white, 7.1, still fits 16 bits.</summary>
    private const float StepsPerLog = 4096;

    public int Count => sample.Count;

    public float Steps => StepsPerLog;

    public ILogSeries.RowReader Strip(int image, int channel, int top, int rows, Workspace workspace)
    {
        int width = sample.Grid.CanvasWidth;
        byte[] codes = workspace.Array<byte>(rows * width);
        sample.Read(image, channel, top, codes.AsSpan(0, rows * width));
        return (y, target, start, length) =>
        {
            ToLogs(codes, (y - top) * width, sample.Coverages[image][y], target, start, length);
            Strike(passedOver[image].Row(y / sample.Grid.Step), sample.Grid.Step, target.AsSpan(start, length));
        };
    }

    [MethodImpl(Kernel)]
    private static void ToLogs(byte[] codes, int from, (int Start, int End) covered, short[] target, int to, int length)
    {
        for (int x = covered.Start; x < covered.End; x += Vector<short>.Count)
        {
            target.Put(to + x, Packing.Pack(Fixed(codes.FloatsAt(from + x)), Fixed(codes.FloatsAt(from + x + Lanes.Count))));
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
    private static Vector<int> Fixed(Vector<float> code) => Vector.ConvertToInt32Native(PowerCode.ToLog(code) * StepsPerLog);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>The median over time of a sample's cells, each frame first brought to the sample's usual exposure and colour.</summary>
internal static class SampleMedian
{
    /// <summary>16-bit steps to one natural log.</summary>
    private const float Steps = 2048;

    public static Opponent Of(IReadOnlyList<SampleCells> frames)
    {
        Vector3[] levels = [.. frames.Select(frame => ColourVectors.Median(Probe.Of(frame.Logs, null, frame.Seen, SampleCells.ProbeCells)))];
        Vector3 usual = ColourVectors.Median(levels);
        return Opponent.From(axis => Of(frames, n => (frames[n].Logs[axis], levels[n][axis] - usual[axis])));
    }

    /// <summary>The median of any plane that each frame has, less an offset, where that frame sees the scene.</summary>
    [MethodImpl(Kernel)]
    public static Plane Of(IReadOnlyList<SampleCells> frames, Func<int, (Plane Values, float Offset)> planeOf)
    {
        Plane result = new(frames[0].Seen.Width, frames[0].Seen.Height);
        int area = result.Area, stride = area + Plane.Slack;
        using var scratch = new Workspace();
        short[] rows = scratch.Array<short>(frames.Count * stride), middle = scratch.Array<short>(area);
        for (int n = 0; n < frames.Count; n++)
        {
            ((Plane values, float offset), Plane seen) = (planeOf(n), frames[n].Seen);
            Vector<float> exposure = All(offset);
            for (int i = 0; i < area; i += 2 * Count)
            {
                rows.Put((n * stride) + i, Vector.Narrow(Fixed(values, seen, exposure, i), Fixed(values, seen, exposure, i + Count)));
            }
        }

        new TemporalMedian(frames.Count).Of(rows, stride, middle.AsSpan(0, area));
        Plane known = scratch.PlaneLike(result);
        for (int i = 0; i < area; i++)
        {
            (result.Data[i], known.Data[i]) = (middle[i] / Steps, middle[i] == TemporalMedian.Missing ? 0 : 1);
        }

        PushPull.Fill(result, known);
        return result;
    }

    [MethodImpl(Inline)]
    private static Vector<int> Fixed(Plane values, Plane seen, Vector<float> exposure, int i)
    {
        Vector<float> value = values.At(i) - exposure;
        Vector<int> counts = Vector.GreaterThan(seen.At(i), All(0.5f));
        return Vector.ConditionalSelect(counts, Vector.ConvertToInt32Native(Clamp(value, -15, 15) * Steps), new(TemporalMedian.Missing));
    }
}

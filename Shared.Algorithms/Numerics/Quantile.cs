using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Numerics;

/// <summary>Order statistics by quickselect, in linear time. Each reorders the values that it is given.</summary>
internal static class Quantile
{
    /// <summary>The upper of the middle two for an even count, and 0 for no values.</summary>
    public static float Median(Span<float> values) => Of(values, 0.5f);

    /// <summary>The value that the given share of the others lie below, and 0 for no values.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static float Of(Span<float> values, float share)
    {
        if (values.IsEmpty)
        {
            return 0;
        }

        int rank = Math.Clamp((int)(share * values.Length), 0, values.Length - 1);
        while (true)
        {
            (float a, float b, float c) = (values[0], values[rank], values[^1]);
            float pivot = MathF.Max(MathF.Min(a, b), MathF.Min(MathF.Max(a, b), c));
            int front = MoveForward(values, pivot);
            if (rank < front)
            {
                values = values[..front];
                continue;
            }

            // With none below the pivot, those equal to it are set aside, so that many equal values cost no more than few.
            if (front == 0 && ((front = MoveForward(values, MathF.BitIncrement(pivot))) > rank || front == 0))
            {
                return pivot;
            }

            values = values[front..];
            rank -= front;
        }
    }

    /// <summary>Moves the values below a limit to the front and counts them, with no branch that the processor would have to guess.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int MoveForward(Span<float> values, float limit)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            float value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += Unsafe.BitCast<bool, byte>(value < limit);
        }

        return front;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>The plainest level cut across a frame. Damage makes one, but so do a horizon and a banner.</summary>
/// <param name="Row">As a share of the height.</param>
/// <param name="Length">The share of the width along which the picture breaks there.</param>
/// <param name="RepeatedRows">The share of the height beside it that is a copy of the rows above, which no scene is.</param>
internal readonly record struct Seam(float Row, float Length, float RepeatedRows)
{
    /// <summary>Roofs and skylines seldom break along more of the width.</summary>
    public const float Plain = 0.35f;

    /// <summary>A break is twice the steps above and below it, and these codes more.</summary>
    private const byte LeastStep = 2;

    /// <summary>A copy differs from its original by this share of what rows that are slightly off do, and those by this many codes.</summary>
    private const float CopyShare = 0.2f, LeastDetail = 1;

    /// <summary>In rows: the least that is repeated, and how far off the rows are that a copy is compared with.</summary>
    private const int FewestRepeated = 8, Off = 3;

    public static Seam Of(ReducedFrame frame)
    {
        (int row, float length) = (0, 0);
        for (int y = Math.Max(Margins.Rows(frame.Height), 2); y < frame.Height - Math.Max(Margins.Rows(frame.Height), 1); y++)
        {
            float broken = BrokenShare(frame, y);
            (row, length) = broken > length ? (y, broken) : (row, length);
        }

        int repeated = length < Plain ? 0 : Enumerable.Range(FewestRepeated, Math.Max(row - FewestRepeated + 1, 0))
            .FirstOrDefault(rows => IsCopy(frame, row, rows) || (row >= 2 * rows && IsCopy(frame, row - rows, rows)));
        return new((float)row / frame.Height, length, (float)repeated / frame.Height);
    }

    [MethodImpl(Lanes.Kernel)]
    private static float BrokenShare(ReducedFrame frame, int y)
    {
        int broken = 0, x = 0;
        for (; x + Vector<byte>.Count <= frame.Width; x += Vector<byte>.Count)
        {
            Vector<byte> around = Vector.Max(Step(frame, y - 1, y - 2, x), Step(frame, y + 1, y, x));
            Vector<byte> beyond = Vector.SubtractSaturate(Vector.SubtractSaturate(Step(frame, y, y - 1, x), around), around);
            broken += Vector.CountWhereAllBitsSet(Vector.GreaterThan(beyond, new(LeastStep)));
        }

        return (float)broken / Math.Max(x, 1);
    }

    /// <summary>Whether so many rows from the first on repeat as many before it.</summary>
    private static bool IsCopy(ReducedFrame frame, int first, int rows)
    {
        int count = Math.Min(rows, frame.Height - first) - Off;
        float same = Difference(frame, first, first - rows, count);

        // The copy must have detail of its own: a plain backdrop below a thing is no copy of that above it.
        float off = Math.Min(Difference(frame, first, first - rows + Off, count), Difference(frame, first, first + Off, count));
        return count >= FewestRepeated - Off && off >= LeastDetail && same <= CopyShare * off;
    }

    /// <summary>The mean, in codes, over every fourth row and column.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static float Difference(ReducedFrame frame, int first, int other, int rows)
    {
        const int Stride = 4;
        int sum = 0, count = 0;
        for (int y = 1; y < rows; y += Stride)
        {
            ReadOnlySpan<byte> a = frame.Row(first + y), b = frame.Row(other + y);
            for (int x = 0; x < a.Length; x += Stride, count++)
            {
                sum += Math.Abs(a[x] - b[x]);
            }
        }

        return (float)sum / Math.Max(count, 1);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector<byte> Step(ReducedFrame frame, int row, int other, int x)
    {
        Vector<byte> a = new(frame.Codes, (row * frame.Width) + x), b = new(frame.Codes, (other * frame.Width) + x);
        return Vector.Max(a, b) - Vector.Min(a, b);
    }
}

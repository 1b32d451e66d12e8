using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// The two operations of <c>TensorPrimitives</c> that inner loops call. The library's own are generic and so start unoptimised, which
/// costs a job half a second before the runtime compiles them again.
/// </summary>
internal static class Spans
{
    [MethodImpl(Kernel)]
    public static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Length, first.Length);
        ReadOnlySpan<Vector<float>> a = MemoryMarshal.Cast<float, Vector<float>>(first), b = MemoryMarshal.Cast<float, Vector<float>>(second);
        Vector<float> even = default, odd = default;
        int pairs = a.Length & -2;
        for (int i = 0; i < pairs; i += 2)
        {
            even = MulAdd(a[i], b[i], even);
            odd = MulAdd(a[i + 1], b[i + 1], odd);
        }

        float sum = Vector.Sum(even + odd);
        for (int i = pairs * Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    [MethodImpl(Kernel)]
    public static void AddTo(Span<float> sums, ReadOnlySpan<float> more)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(more.Length, sums.Length);
        Span<Vector<float>> a = MemoryMarshal.Cast<float, Vector<float>>(sums);
        ReadOnlySpan<Vector<float>> b = MemoryMarshal.Cast<float, Vector<float>>(more);
        for (int i = 0; i < a.Length; i++)
        {
            a[i] += b[i];
        }

        for (int i = a.Length * Count; i < sums.Length; i++)
        {
            sums[i] += more[i];
        }
    }
}

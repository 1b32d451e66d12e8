using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>The forward cosine transform of an 8 by 8 block (ITU-T T.81, A.3.3), one row to a vector.</summary>
internal static unsafe class BlockTransform
{
    // cos(k pi / 16) / 2.
    private const float C1 = 0.49039264f, C2 = 0.46193977f, C3 = 0.41573481f, C4 = 0.35355339f, C5 = 0.27778512f, C6 = 0.19134172f, C7 = 0.09754516f;

    /// <summary>The first step. Even frequencies depend only on the sums of mirrored rows, and odd ones only on their differences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Columns(float* block, nint stride, Vector256<float>* rows)
    {
        float* lower = block + (4 * stride);
        Vector256<float> r0 = Vector256.Load(block), r1 = Vector256.Load(block + stride), r2 = Vector256.Load(block + (2 * stride)), r3 = Vector256.Load(lower - stride);
        Vector256<float> r4 = Vector256.Load(lower), r5 = Vector256.Load(lower + stride), r6 = Vector256.Load(lower + (2 * stride)), r7 = Vector256.Load(lower + (3 * stride));
        Vector256<float> s0 = r0 + r7, s1 = r1 + r6, s2 = r2 + r5, s3 = r3 + r4, d0 = r0 - r7, d1 = r1 - r6, d2 = r2 - r5, d3 = r3 - r4;
        rows[0] = (s0 + s3 + (s1 + s2)) * C4;
        rows[4] = (s0 + s3 - (s1 + s2)) * C4;
        rows[2] = AddScaled((s0 - s3) * C2, s1 - s2, C6);
        rows[6] = AddScaled((s0 - s3) * C6, s1 - s2, -C2);
        rows[1] = AddScaled(AddScaled(AddScaled(d0 * C1, d1, C3), d2, C5), d3, C7);
        rows[3] = AddScaled(AddScaled(AddScaled(d0 * C3, d1, -C7), d2, -C1), d3, -C5);
        rows[5] = AddScaled(AddScaled(AddScaled(d0 * C5, d1, -C1), d2, C7), d3, C3);
        rows[7] = AddScaled(AddScaled(AddScaled(d0 * C7, d1, -C5), d2, C3), d3, -C1);
    }

    /// <summary>
    /// The second step, for blocks that follow each other, which also multiplies by <paramref name="scales"/> and rounds. It is the plain
    /// product with the basis, which costs no more than transposing and needs no particular processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void QuantiseRows(float* rows, int blocks, float* scales, short* coefficients)
    {
        Vector256<float> b0 = Vector256.Create(C4, C1, C2, C3, C4, C5, C6, C7), b1 = Vector256.Create(C4, C3, C6, -C7, -C4, -C1, -C2, -C5);
        Vector256<float> b2 = Vector256.Create(C4, C5, -C6, -C1, -C4, C7, C2, C3), b3 = Vector256.Create(C4, C7, -C2, -C5, C4, C3, -C6, -C1);
        Vector256<float> mirror = Vector256.Create(1f, -1, 1, -1, 1, -1, 1, -1);
        for (nint at = 0; at < 64 * blocks; at += 16)
        {
            float* upper = rows + at, lower = upper + 8, scale = scales + (at & 63);
            Vector256<float> first = Vector256.MultiplyAddEstimate(Half(upper[7], upper[6], upper[5], upper[4]), mirror, Half(upper[0], upper[1], upper[2], upper[3]));
            Vector256<float> second = Vector256.MultiplyAddEstimate(Half(lower[7], lower[6], lower[5], lower[4]), mirror, Half(lower[0], lower[1], lower[2], lower[3]));
            Packing.Pack(Round(first * Vector256.Load(scale)), Round(second * Vector256.Load(scale + 8))).Store(coefficients + at);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector256<float> Half(float a, float b, float c, float d) => AddScaled(AddScaled(AddScaled(b0 * a, b1, b), b2, c), b3, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddScaled(Vector256<float> sum, Vector256<float> values, float scale) =>
        Vector256.MultiplyAddEstimate(values, Vector256.Create(scale), sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Round(Vector256<float> values) => Avx.IsSupported ? Avx.ConvertToVector256Int32(values) : Vector256.ConvertToInt32Native(Vector256.Round(values));
}

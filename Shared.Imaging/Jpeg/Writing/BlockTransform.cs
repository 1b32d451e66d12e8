using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Evenlight.Imaging;

/// <summary>The forward cosine transform of an 8 by 8 block (ITU-T T.81, A.3.3), one row to a vector.</summary>
internal static unsafe class BlockTransform
{
    // cos(k pi / 16) / 2.
    private const float C1 = 0.49039264f, C2 = 0.46193977f, C3 = 0.41573481f, C4 = 0.35355339f, C5 = 0.27778512f, C6 = 0.19134172f, C7 = 0.09754516f;

    /// <summary>Transforms the rows in place, multiplies by <paramref name="scales"/> and rounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Quantise(Vector256<float>* rows, float* scales, short* coefficients)
    {
        TransformColumns(rows);
        for (int at = 0; at < 64; at += 16)
        {
            Vector256<int> upper = Round(TransformRow((float*)rows + at) * Vector256.Load(scales + at));
            Vector256<int> lower = Round(TransformRow((float*)rows + at + 8) * Vector256.Load(scales + at + 8));
            Vector256.Narrow(upper, lower).Store(coefficients + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> AddScaled(Vector256<float> sum, Vector256<float> values, float scale) =>
        Vector256.MultiplyAddEstimate(values, Vector256.Create(scale), sum);

    /// <summary>Even frequencies depend only on the sums of mirrored rows, and odd ones only on their differences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransformColumns(Vector256<float>* rows)
    {
        Vector256<float> s0 = rows[0] + rows[7], s1 = rows[1] + rows[6], s2 = rows[2] + rows[5], s3 = rows[3] + rows[4];
        Vector256<float> d0 = rows[0] - rows[7], d1 = rows[1] - rows[6], d2 = rows[2] - rows[5], d3 = rows[3] - rows[4];
        rows[0] = (s0 + s3 + (s1 + s2)) * C4;
        rows[4] = (s0 + s3 - (s1 + s2)) * C4;
        rows[2] = AddScaled((s0 - s3) * C2, s1 - s2, C6);
        rows[6] = AddScaled((s0 - s3) * C6, s1 - s2, -C2);
        rows[1] = AddScaled(AddScaled(AddScaled(d0 * C1, d1, C3), d2, C5), d3, C7);
        rows[3] = AddScaled(AddScaled(AddScaled(d0 * C3, d1, -C7), d2, -C1), d3, -C5);
        rows[5] = AddScaled(AddScaled(AddScaled(d0 * C5, d1, -C1), d2, C7), d3, C3);
        rows[7] = AddScaled(AddScaled(AddScaled(d0 * C7, d1, -C5), d2, C3), d3, -C1);
    }

    /// <summary>The plain product with the basis, which costs no more than transposing and needs no particular processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> TransformRow(float* row)
    {
        Vector256<float> left = Vector256.Create(C4, C1, C2, C3, C4, C5, C6, C7) * row[0];
        Vector256<float> right = Vector256.Create(C4, -C1, C2, -C3, C4, -C5, C6, -C7) * row[7];
        left = AddScaled(left, Vector256.Create(C4, C3, C6, -C7, -C4, -C1, -C2, -C5), row[1]);
        right = AddScaled(right, Vector256.Create(C4, -C3, C6, C7, -C4, C1, -C2, C5), row[6]);
        left = AddScaled(left, Vector256.Create(C4, C5, -C6, -C1, -C4, C7, C2, C3), row[2]);
        right = AddScaled(right, Vector256.Create(C4, -C5, -C6, C1, -C4, -C7, C2, -C3), row[5]);
        left = AddScaled(left, Vector256.Create(C4, C7, -C2, -C5, C4, C3, -C6, -C1), row[3]);
        right = AddScaled(right, Vector256.Create(C4, -C7, -C2, C5, C4, -C3, -C6, C1), row[4]);
        return left + right;
    }

    /// <summary>Adding 1.5 * 2^23 leaves the nearest whole number in the low bits, which are all that narrowing keeps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Round(Vector256<float> values) => (values + Vector256.Create(12_582_912f)).AsInt32();
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Evenlight.Imaging;

/// <summary>What each coefficient adds to its block (ITU-T T.81, A.3.3). A block of a smaller side than 8 has the means of the full one.</summary>
internal static unsafe class CosinePatterns
{
    private static readonly nint[] BySide = [.. Enumerable.Range(0, 4).Select(power => (nint)Make(1 << power))];

    /// <summary>For each place in the zigzag sequence, the samples row after row, in as many whole vectors as they need.</summary>
    public static Vector256<float>* Of(int side) => (Vector256<float>*)BySide[int.Log2(side)];

    /// <summary>Outside the collected heap, which would not keep the vectors within cache lines.</summary>
    private static float* Make(int side)
    {
        var waves = new float[8 * side];
        for (int i = 0, run = 8 / side; i < 64; i++)
        {
            (int frequency, int x) = Math.DivRem(i, 8);
            waves[i / run] += (float)(Math.Cos(((2 * x) + 1) * frequency * Math.PI / 16) / (frequency == 0 ? Math.Sqrt(8) : 2) / run);
        }

        int length = Math.Max(side * side, Vector256<float>.Count);
        var patterns = (float*)NativeMemory.AlignedAlloc((nuint)(64 * length * sizeof(float)), 64);
        for (int k = 0; k < 64; k++)
        {
            (int down, int across) = Math.DivRem((int)JpegTables.ZigZag[k], 8);
            for (int i = 0; i < length; i++)
            {
                patterns[(k * length) + i] = waves[(down * side) + (i / side % side)] * waves[(across * side) + (i % side)];
            }
        }

        return patterns;
    }
}

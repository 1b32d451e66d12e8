using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>The 1.5-D sieve (Fredembach 2006, section 6.2): removes small peaks and pits, and moves no edge.</summary>
/// <remarks>
/// An opening and then a closing along each of several random Hamiltonian cycles. An extremum goes only if it is short on every cycle,
/// so one cycle gives the 1-D sieve and many approach the 2-D area sieve. (Equations 6.6 and 6.8 of the thesis have min and max
/// swapped; this follows its text.) Texture as small as the scale goes with the noise.
/// </remarks>
public static class Sieve
{
    /// <summary>Pixels. The denoiser works on squares of this side, which fit the cache and can share their cycles.</summary>
    private const int TileSide = 64;

    /// <summary>Pixels. Sensor noise, after demosaicing and compression, comes in specks of about this area.</summary>
    private const int NoiseScale = 4;

    private static readonly int[] GranuleScales = [1, 2, 5, 13, 30];
    private static readonly Lazy<int[][]> TileCycles = new(() => Cycles(TileSide, TileSide, 4));

    /// <summary>Removes the extrema of up to <paramref name="scale"/> pixels.</summary>
    /// <param name="paths">How many cycles to follow.</param>
    public static Plane Apply(Plane plane, int scale, int paths = 12)
    {
        ArgumentNullException.ThrowIfNull(plane);
        ArgumentOutOfRangeException.ThrowIfNegative(scale);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(paths);
        Plane result = plane.Clone();
        ApplyInPlace(result, scale, Cycles(plane.Width, plane.Height, paths));
        return result;
    }

    /// <summary>Describes a texture by 15 numbers: the mean, deviation and skewness of what goes at scales 1, 2, 5, 13 and 30.</summary>
    /// <param name="paths">How many cycles to follow.</param>
    public static double[] Granularity(Plane texture, int paths = 24)
    {
        ArgumentNullException.ThrowIfNull(texture);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(paths);
        int[][] cycles = Cycles(texture.Width, texture.Height, paths);
        List<double> features = [];
        Plane sieved = texture.Clone();
        foreach (int scale in GranuleScales)
        {
            Plane before = sieved.Clone();
            ApplyInPlace(sieved, scale, cycles);
            double[] granules = [.. Enumerable.Range(0, texture.Area).Select(i => (double)before.Data[i] - sieved.Data[i])];
            double mean = granules.Average();
            double deviation = Math.Sqrt(granules.Average(value => Math.Pow(value - mean, 2)));
            features.AddRange(mean, deviation, deviation > 0 ? granules.Average(value => Math.Pow((value - mean) / deviation, 3)) : 0);
        }

        return [.. features];
    }

    /// <summary>Removes specks of noise in place, in proportion to <paramref name="mask"/> (0 to 1, of the image's size).</summary>
    internal static void Denoise(LinearImage image, Plane mask, Cores cores)
    {
        const int Inner = TileSide - (2 * NoiseScale);
        for (int channel = 0; channel < 3; channel++)
        {
            using var workspace = new Workspace();
            Plane target = image[channel], source = workspace.PlaneLike(target);
            target.Pixels.CopyTo(source.Pixels);
            cores.ForStrips(image.Height, Inner, (top, bottom) =>
            {
                for (int left = 0; left < image.Width; left += Inner)
                {
                    DenoiseTile(source, target, mask, left, top, Math.Min(Inner, image.Width - left), bottom - top);
                }
            });
        }
    }

    internal static int[][] Cycles(int width, int height, int count)
    {
        var random = new Random(0);
        return [.. Enumerable.Range(0, count).Select(_ => HamiltonianCycle.Create(width, height, random))];
    }

    internal static void ApplyInPlace(Plane plane, int scale, int[][] cycles)
    {
        // A closing is the opening of the negative.
        for (int pass = 0; pass < 2; pass++)
        {
            Open(plane, Math.Min(scale, cycles[0].Length - 1), cycles);
            TensorPrimitives.Negate(plane.Pixels, plane.Pixels);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DenoiseTile(Plane source, Plane target, Plane mask, int left, int top, int width, int height)
    {
        if (Enumerable.Range(top, height).All(y => TensorPrimitives.Max<float>(mask.Row(y).Slice(left, width)) <= 0))
        {
            return;
        }

        using var workspace = new Workspace();
        Plane tile = workspace.Plane(TileSide, TileSide);
        for (int y = 0; y < TileSide; y++)
        {
            Span<float> row = source.Row(Math.Clamp(top + y - NoiseScale, 0, source.Height - 1));
            for (int x = 0; x < TileSide; x++)
            {
                tile[x, y] = row[Math.Clamp(left + x - NoiseScale, 0, row.Length - 1)];
            }
        }

        ApplyInPlace(tile, NoiseScale, TileCycles.Value);
        for (int y = 0; y < height; y++)
        {
            Span<float> row = target.Row(top + y).Slice(left, width);
            TensorPrimitives.Lerp(row, tile.Row(y + NoiseScale).Slice(NoiseScale, width), mask.Row(top + y).Slice(left, width), row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Open(Plane plane, int scale, int[][] cycles)
    {
        using var workspace = new Workspace();
        int length = cycles[0].Length, padded = length + (2 * scale);
        float[] signal = workspace.Array<float>(padded), spare = workspace.Array<float>(padded);
        Plane highest = workspace.PlaneLike(plane);
        highest.Pixels.Fill(float.NegativeInfinity);
        foreach (int[] cycle in cycles)
        {
            for (int i = 0; i < length; i++)
            {
                signal[scale + i] = plane.Data[cycle[i]];
            }

            Array.Copy(signal, length, signal, 0, scale);
            Array.Copy(signal, scale, signal, scale + length, scale);
            int valid = Slide(ref signal, ref spare, padded, scale + 1, TensorPrimitives.Min);
            Slide(ref signal, ref spare, valid, scale + 1, TensorPrimitives.Max);
            for (int i = 0; i < length; i++)
            {
                ref float value = ref highest.Data[cycle[i]];
                value = float.MaxNative(value, signal[i]);
            }
        }

        highest.Pixels.CopyTo(plane.Pixels);
    }

    /// <summary>The running extreme over a window, by doubling. Returns how many values remain.</summary>
    private static int Slide(
        ref float[] signal, ref float[] spare, int length, int window, Action<ReadOnlySpan<float>, ReadOnlySpan<float>, Span<float>> extreme)
    {
        for (int covered = 1; covered < window;)
        {
            int shift = Math.Min(covered, window - covered);
            (length, covered) = (length - shift, covered + shift);
            extreme(signal.AsSpan(0, length), signal.AsSpan(shift, length), spare);
            (signal, spare) = (spare, signal);
        }

        return length;
    }
}

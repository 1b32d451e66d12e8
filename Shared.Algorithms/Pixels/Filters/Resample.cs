using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Changes a plane's size, corner on corner: by area along an axis that shrinks, linearly along one that grows.</summary>
internal static class Resample
{
    public static Plane Resize(Plane source, int width, int height)
    {
        var target = new Plane(width, height);
        Resize(source, target);
        return target;
    }

    [MethodImpl(Kernel)]
    public static void Resize(Plane source, Plane target)
    {
        using var workspace = new Workspace();
        Taps across = new(source.Width, target.Width, workspace), down = new(source.Height, target.Height, workspace);

        // The pass along rows is scalar, so it runs on whichever side has fewer of them.
        if (target.Height <= source.Height)
        {
            Plane between = workspace.Plane(source.Width, target.Height);
            Down(source, between, down);
            Across(between, target, across);
        }
        else
        {
            Plane between = workspace.Plane(target.Width, source.Height);
            Across(source, between, across);
            Down(between, target, down);
        }
    }

    [MethodImpl(Kernel)]
    private static void Down(Plane source, Plane target, Taps taps)
    {
        for (int y = 0, width = source.Width; y < target.Height; y++)
        {
            ReadOnlySpan<float> weights = taps.Weights.AsSpan(y * taps.Length, taps.Length);
            for (int x = 0, first = taps.First[y] * width; x < width; x += Count)
            {
                var sum = All(0);
                for (int k = 0; k < weights.Length; k++)
                {
                    sum = MulAdd(source.At(first + (k * width) + x), All(weights[k]), sum);
                }

                target.Put((y * width) + x, sum);
            }
        }
    }

    [MethodImpl(Kernel)]
    private static unsafe void Across(Plane source, Plane target, Taps taps)
    {
        fixed (float* pixels = source.Data, weights = taps.Weights, results = target.Data)
        {
            for (int y = 0, width = target.Width, length = taps.Length; y < target.Height; y++)
            {
                float* row = pixels + (y * source.Width), weight = weights, result = results + (y * width);
                for (int x = 0; x < width; x++, weight += length)
                {
                    float* first = row + taps.First[x];
                    float sum = length == 1 ? first[0] : (first[0] * weight[0]) + (first[1] * weight[1]);
                    for (int k = 2; k < length; k++)
                    {
                        sum += first[k] * weight[k];
                    }

                    result[x] = sum;
                }
            }
        }
    }

    /// <summary>For each target position, a run of <see cref="Length"/> source positions and their weights.</summary>
    private readonly struct Taps
    {
        [MethodImpl(Kernel)]
        public Taps(int from, int to, Workspace workspace)
        {
            // A box one source pixel wide, slid over the source's pixels, is linear interpolation.
            double step = (double)from / to, span = Math.Max(step, 1);
            Length = Math.Min(from, from % to == 0 ? from / to : (int)Math.Ceiling(span) + 1);
            First = workspace.Array<int>(to);
            Weights = workspace.Array<float>(to * Length);
            for (int i = 0; i < to; i++)
            {
                double start = Math.Clamp(((i + 0.5) * step) - (span / 2), 0, from - span);
                int first = First[i] = Math.Min((int)start, from - Length);
                for (int k = 0; k < Length; k++)
                {
                    double overlap = Math.Min(start + span, first + k + 1) - Math.Max(start, first + k);
                    Weights[(i * Length) + k] = (float)(Math.Max(overlap, 0) / span);
                }
            }
        }

        public int Length { get; }

        public int[] First { get; }

        public float[] Weights { get; }
    }
}

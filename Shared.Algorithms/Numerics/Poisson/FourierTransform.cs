using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Numerics;

/// <summary>
/// The forward discrete Fourier transform of any length, on many sequences at once: Stockham's mixed-radix
/// passes, or Bluestein's convolution where the length has a large prime factor. Safe to share between threads.
/// </summary>
internal sealed class FourierTransform
{
    /// <summary>A pass costs in proportion to its radix; above this one the convolution is cheaper.</summary>
    private const int LargestRadix = 47;

    private readonly int length;
    private readonly int[] radices;
    private readonly Vector2[] twiddles = [];
    private readonly FourierTransform? convolution;
    private readonly Vector2[] chirp = [];
    private readonly Vector2[] chirpSpectrum = [];

    public FourierTransform(int length)
    {
        this.length = length;
        radices = Radices(length);
        if (radices.All(radix => radix <= LargestRadix))
        {
            twiddles = [.. Enumerable.Range(0, length).Select(k => ComplexLanes.Turn(-2 * Math.PI * k / length))];
            return;
        }

        convolution = new FourierTransform(SmoothLength((2 * length) - 1));
        chirp = [.. Enumerable.Range(0, length).Select(k => ComplexLanes.Turn(-Math.PI * ((long)k * k % (2L * length)) / length))];
        chirpSpectrum = SpectrumOfConjugate(chirp, convolution);
    }

    /// <summary>The values that each of the two buffers must hold.</summary>
    public int BufferLength => convolution?.length ?? length;

    /// <summary>The least length from <paramref name="least"/> up with no prime factor above five.</summary>
    public static int SmoothLength(int least) => Enumerable.Range(least, least).First(n => Radices(n).All(radix => radix <= 5));

    /// <summary>Transforms the start of <paramref name="values"/>. The two buffers may trade places; the spare one is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(ref Span<ComplexLanes> values, ref Span<ComplexLanes> spare)
    {
        if (convolution is not null)
        {
            Convolve(convolution, ref values, ref spare);
            return;
        }

        int stride = 1;
        foreach (int radix in radices)
        {
            switch (radix)
            {
                case 4:
                    PassOfFour(values, spare, stride);
                    break;
                case 2:
                    PassOfTwo(values, spare, stride);
                    break;
                default:
                    OddPass(values, spare, stride, radix);
                    break;
            }

            stride *= radix;
            Swap(ref values, ref spare);
        }
    }

    private static void Swap(ref Span<ComplexLanes> first, ref Span<ComplexLanes> second)
    {
        Span<ComplexLanes> kept = first;
        first = second;
        second = kept;
    }

    private static int[] Radices(int length)
    {
        List<int> found = [];
        for (; length % 4 == 0; length /= 4)
        {
            found.Add(4);
        }

        for (int factor = 2; factor * factor <= length; factor++)
        {
            for (; length % factor == 0; length /= factor)
            {
                found.Add(factor);
            }
        }

        return length > 1 ? [.. found, length] : [.. found];
    }

    private static Vector2[] SpectrumOfConjugate(Vector2[] chirp, FourierTransform transform)
    {
        int size = transform.length;
        Span<ComplexLanes> values = new ComplexLanes[size], spare = new ComplexLanes[size];
        for (int k = 0; k < chirp.Length; k++)
        {
            values[k] = values[(size - k) % size] = new(new(chirp[k].X), new(-chirp[k].Y));
        }

        transform.Forward(ref values, ref spare);
        return [.. values.ToArray().Select(value => new Vector2(value.Real[0], value.Imaginary[0]) / size)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(FourierTransform transform, ref Span<ComplexLanes> values, ref Span<ComplexLanes> spare)
    {
        int size = transform.length;
        for (int k = 0; k < length; k++)
        {
            values[k] *= chirp[k];
        }

        values[length..size].Clear();
        transform.Forward(ref values, ref spare);
        for (int k = 0; k < size; k++)
        {
            values[k] *= chirpSpectrum[k];
        }

        // A second forward transform is the inverse one, read backwards.
        transform.Forward(ref values, ref spare);
        for (int k = 0; k < length; k++)
        {
            spare[k] = values[k == 0 ? 0 : size - k] * chirp[k];
        }

        Swap(ref values, ref spare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassOfTwo(ReadOnlySpan<ComplexLanes> from, Span<ComplexLanes> to, int stride)
    {
        int half = length / 2;
        for (int group = 0; group < half; group += stride)
        {
            Vector2 twiddle = twiddles[group];
            for (int i = group; i < group + stride; i++)
            {
                ComplexLanes a = from[i], b = from[i + half];
                to[i + group] = a + b;
                to[i + group + stride] = (a - b) * twiddle;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassOfFour(ReadOnlySpan<ComplexLanes> from, Span<ComplexLanes> to, int stride)
    {
        int quarter = length / 4;
        for (int group = 0; group < quarter; group += stride)
        {
            Vector2 once = twiddles[group], twice = twiddles[2 * group], thrice = twiddles[3 * group];
            for (int i = group; i < group + stride; i++)
            {
                ComplexLanes a = from[i], b = from[i + quarter], c = from[i + (2 * quarter)], d = from[i + (3 * quarter)];
                ComplexLanes evenSum = a + c, evenDifference = a - c, oddSum = b + d, oddDifference = (b - d).TimesI();
                int at = i + (3 * group);
                to[at] = evenSum + oddSum;
                to[at + stride] = (evenDifference - oddDifference) * once;
                to[at + (2 * stride)] = (evenSum - oddSum) * twice;
                to[at + (3 * stride)] = (evenDifference + oddDifference) * thrice;
            }
        }
    }

    /// <summary>Outputs k and radix - k share their cosine terms and differ in the sign of their sine terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OddPass(Span<ComplexLanes> from, Span<ComplexLanes> to, int stride, int radix)
    {
        int part = length / radix, half = radix / 2;
        for (int group = 0; group < part; group += stride)
        {
            for (int i = group; i < group + stride; i++)
            {
                ComplexLanes total = from[i];
                for (int low = i + part, high = i + length - part; low < high; low += part, high -= part)
                {
                    ComplexLanes a = from[low], b = from[high];
                    from[low] = a + b;
                    from[high] = a - b;
                    total += a + b;
                }

                int at = i + ((radix - 1) * group);
                to[at] = total;
                for (int k = 1; k <= half; k++)
                {
                    ComplexLanes cosines = from[i], sines = default;
                    for (int low = i + part, high = i + length - part, turn = 0; low < high; low += part, high -= part)
                    {
                        turn += k * part;
                        turn -= turn >= length ? length : 0;
                        cosines += from[low] * twiddles[turn].X;
                        sines += from[high] * twiddles[turn].Y;
                    }

                    to[at + (k * stride)] = (cosines + sines.TimesI()) * twiddles[k * group];
                    to[at + ((radix - k) * stride)] = (cosines - sines.TimesI()) * twiddles[(radix - k) * group];
                }
            }
        }
    }
}

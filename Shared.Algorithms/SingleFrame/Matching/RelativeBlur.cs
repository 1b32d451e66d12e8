using System.Numerics.Tensors;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// How much softer one picture of a subject is than another, from their spectra (Seibold, chapter 4). Ring by ring, the
/// softer one's power is fitted as a gain times the sharper one's times a Gaussian's, plus white noise. The pictures need
/// not be in register, but they must show the same thing: a smoother subject looks like a softer lens.
/// </summary>
/// <param name="Sigma">The Gaussian, in source pixels, that makes the source as soft as the target; below zero, the source is the softer.</param>
/// <param name="Misfit">The root mean square of the fit's relative error.</param>
internal readonly record struct RelativeBlur(float Sigma, float Misfit)
{
    /// <summary>A Gaussian narrower than this, in pixels, barely reaches the next pixel, and a change of colour can mimic it.</summary>
    private const float LeastSigma = 0.45f;

    /// <summary>A Gaussian wider than this, in source pixels, is not sought.</summary>
    private const double WidestSigma = 40;

    private const int Rings = 96;

    /// <summary>Fewer coefficients give too rough a power, and fewer rings too free a fit.</summary>
    private const int FewestCoefficients = 12, FewestRings = 5;

    /// <summary>Once the ratio of powers has changed by this factor, what is left of the weaker is compression and rounding.</summary>
    private const double DeepestFall = 30;

    /// <summary>Shapes within this ratio are taken for one picture at two sizes; others for crops at one size.</summary>
    private const double SameShape = 1.03;

    public static bool HaveOneShape(Plane first, Plane second) =>
        Math.Abs(Math.Log((double)first.Width * second.Height / first.Height / second.Width)) < Math.Log(SameShape);

    /// <summary>The target's pixels per source pixel.</summary>
    public static double Scale(Plane source, Plane target) => HaveOneShape(source, target) ? (double)target.Width / source.Width : 1;

    /// <summary>Compares two planes of encoded luminance.</summary>
    public static RelativeBlur Between(Plane source, Plane target)
    {
        // The upper half of the frequencies belongs to the codec and the demosaicing.
        double scale = Scale(source, target), highest = Math.PI / 2 * Math.Min(scale, 1);
        (Ring Source, Ring Target)[] rings = [.. Spectrum(source, 1, highest).Zip(Spectrum(target, scale, highest))
            .Skip(1).Where(pair => Math.Min(pair.First.Count, pair.Second.Count) >= FewestCoefficients && pair.First.Power * pair.Second.Power > 0)];
        double Fall((Ring Source, Ring Target) pair) => Math.Log(pair.Target.Power / pair.Source.Power);
        rings = [.. rings.TakeWhile((pair, i) => i < FewestRings || Math.Abs(Fall(pair) - Fall(rings[0])) < Math.Log(DeepestFall))];
        if (rings.Length < FewestRings)
        {
            return new(0, float.PositiveInfinity);
        }

        RelativeBlur softer = Fit(rings), sharper = Fit([.. rings.Select(pair => (pair.Target, pair.Source))]);
        RelativeBlur best = softer.Misfit <= sharper.Misfit ? softer : sharper with { Sigma = -sharper.Sigma };
        return MathF.Abs(best.Sigma) < LeastSigma ? best with { Sigma = 0 } : best;
    }

    /// <summary>The luminance, encoded, of a rectangle.</summary>
    public static Plane Luma(LinearImage image, System.Drawing.Rectangle area) =>
        Plane.From(area.Width, area.Height, (x, y) => Srgb.Encode(image.At(((area.Y + y) * image.Width) + area.X + x).Luminance()));

    private static RelativeBlur Fit((Ring Sharp, Ring Soft)[] rings)
    {
        const double Step = 1.01;
        RelativeBlur best = new(0, MisfitAt(rings, 0));
        for (double sigma = LeastSigma / 2; sigma < WidestSigma; sigma *= Step)
        {
            float misfit = MisfitAt(rings, sigma);
            best = misfit < best.Misfit ? new((float)sigma, misfit) : best;
        }

        return best;
    }

    /// <summary>With the best gain and the best noise that is not negative, both of which enter linearly.</summary>
    private static float MisfitAt((Ring Sharp, Ring Soft)[] rings, double sigma)
    {
        double[] signal = Array.ConvertAll(rings,
            pair => pair.Sharp.Power * Math.Exp(-sigma * sigma * pair.Sharp.SquaredFrequency) / pair.Soft.Power);
        double[] noise = Array.ConvertAll(rings, pair => 1 / pair.Soft.Power);
        double ss = TensorPrimitives.Dot<double>(signal, signal), sn = TensorPrimitives.Dot<double>(signal, noise);
        double nn = TensorPrimitives.Dot<double>(noise, noise), s = signal.Sum(), n = noise.Sum();
        double determinant = (ss * nn) - (sn * sn);
        double floor = determinant > 1e-9 * ss * nn ? Math.Max(((ss * n) - (sn * s)) / determinant, 0) : 0;
        double gain = Math.Max(s - (floor * sn), 0) / ss;
        return (float)Math.Sqrt(signal.Zip(noise, (a, b) => Math.Pow((gain * a) + (floor * b) - 1, 2)).Average());
    }

    /// <summary>A cosine transform is the Fourier transform of the picture with its mirror images, as Seibold takes it.</summary>
    /// <param name="scale">This plane's pixels per source pixel.</param>
    /// <param name="highest">The outer edge of the last ring, in radians per source pixel.</param>
    private static Ring[] Spectrum(Plane plane, double scale, double highest)
    {
        float mean = TensorPrimitives.Sum<float>(plane.Pixels) / plane.Area;
        double share = highest / scale / Math.PI;
        Plane coefficients = TransformAndTurn(TransformAndTurn(plane.Map(value => value - mean), share), share);
        var sums = new Ring[Rings];
        for (int v = 0; v < coefficients.Height; v++)
        {
            for (int u = 0; u < coefficients.Width; u++)
            {
                double frequency = Math.PI * scale * double.Hypot((double)u / plane.Width, (double)v / plane.Height);
                int ring = (int)(Rings * frequency / highest);
                if (ring < Rings)
                {
                    double power = (double)coefficients[u, v] * coefficients[u, v];
                    sums[ring] = new(sums[ring].Power + power, sums[ring].SquaredFrequency + (power * frequency * frequency), sums[ring].Count + 1);
                }
            }
        }

        return Array.ConvertAll(sums, sum => new Ring(sum.Power / sum.Count, sum.SquaredFrequency / sum.Power, sum.Count));
    }

    /// <summary>
    /// Transforms the rows, in place, and gives their lowest coefficients as rows. The ends are tapered first,
    /// because the kink at a mirror is sharp in the softest picture.
    /// </summary>
    private static Plane TransformAndTurn(Plane plane, double share)
    {
        const float TaperedShare = 0.1f;
        int width = plane.Width;
        float[] taper = [.. Enumerable.Range(0, width).Select(x => MathF.Min((Math.Min(x, width - 1 - x) + 0.5f) / (TaperedShare * width), 1))
            .Select(ramp => (1 - float.CosPi(ramp)) / 2)];
        for (int y = 0; y < plane.Height; y++)
        {
            TensorPrimitives.Multiply(plane.Row(y), taper, plane.Row(y));
        }

        var transform = CosineTransform.Of(width);
        Cores.One.ForStrips(plane.Height, CosineTransform.Batch, (top, bottom) => transform.Forward(plane.Pixels[(top * width)..(bottom * width)]));
        return Plane.From(plane.Height, (int)Math.Ceiling(share * width), (y, k) => plane[k, y]);
    }

    private readonly record struct Ring(double Power, double SquaredFrequency, int Count);
}

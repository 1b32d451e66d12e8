using System.Drawing;
using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>
/// Gives a picture the sharpness, colour and noise of one from another camera, after Seibold, "Modellierung und Anpassung
/// von Bildeigenschaften zwischen Aufnahmen durch unterschiedliche Kameras". Each change is the same across the picture.
/// </summary>
public static class CameraMatch
{
    /// <summary>Different subjects differ in their spectra as if by a blur of up to about this many pixels.</summary>
    private const float ClearBlur = 1;

    /// <summary>The relative error within which a Gaussian explains the two spectra.</summary>
    private const float ClearMisfit = 0.15f;

    /// <summary>The size of the copies whose distributions of colour are compared.</summary>
    private const int SamplePixels = 60_000;

    /// <summary>Matches <paramref name="source"/> to <paramref name="target"/>, which may have another size.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or a mask is empty or has not its picture's size.</exception>
    public static MatchedImage Apply(LinearImage source, LinearImage target, MatchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(target);
        options ??= new();
        if (options is not { OutlierShare: >= 0 and <= 0.5f, Iterations: >= 0 and <= 100 } || !Enum.IsDefined(options.Colour))
        {
            throw new ArgumentOutOfRangeException(nameof(options));
        }

        Plane sourceMask = Checked(options.SourceMask, source), targetMask = Checked(options.TargetMask, target);
        CommonGround? ground = CommonGround.Find(source, sourceMask, target, targetMask);
        LinearImage compared = ground?.Target ?? target;
        if (ground is not null)
        {
            (sourceMask, targetMask) = (ground.Mask, Resample.Resize(ground.Mask, compared.Width, compared.Height));
        }

        bool trustsBlur = ground is not null || options.Blur == true;
        float sigma = options.Blur == false ? 0 : BlurSigma(source, compared, sourceMask, targetMask, trustsBlur);
        LinearImage image = Softening.Of(source, sigma);

        // Blur narrows the spread of colours, so they are compared at the sharpness of the softer picture.
        ColourMethod usual = ground is null ? ColourMethod.MongeKantorovich : ColourMethod.Paired;
        ColourMethod method = options.Colour == ColourMethod.Auto ? usual : options.Colour;
        Func<Vector3, Vector3> recolour = FitColour(
            sigma > 0 ? image : source,
            Softening.Of(compared, MathF.Max(-sigma, 0) * (float)RelativeBlur.Scale(source.Red, compared.Red)),
            options with { Colour = method, SourceMask = sourceMask, TargetMask = targetMask });
        LinearImage recoloured = image.Repainted(i => Vector3.Max(recolour(image.At(i)), Vector3.Zero));
        if (options.Noise is not { } model)
        {
            return new(recoloured, method, sigma, 0);
        }

        SrgbImage noisy = recoloured.ToSrgb();
        bool inRegister = ground?.Target == target;
        Vector3 added = ColourVectors.ByChannel(c =>
            NoiseTransfer.Apply(noisy[c], target[c].Map(Srgb.Encode), inRegister, model, new Random(c)));
        return new(added == Vector3.Zero ? recoloured : noisy.ToLinear(), method, sigma, added.Length() / MathF.Sqrt(3));
    }

    private static Plane Checked(Plane? mask, LinearImage image) => mask switch
    {
        null => image.Red.Map(_ => 1),
        _ when !mask.HasSizeOf(image.Red) => throw new ArgumentException("A mask differs in size from its picture.", nameof(mask)),
        _ when Bounds(mask).IsEmpty => throw new ArgumentException("A mask selects no pixel.", nameof(mask)),
        _ => mask.Map(value => value > 0.5f ? 1 : 0),
    };

    private static Rectangle Bounds(Plane mask)
    {
        int left = mask.Width, top = mask.Height, right = 0, bottom = 0;
        for (int y = 0; y < mask.Height; y++)
        {
            for (int x = 0; x < mask.Width; x++)
            {
                if (mask[x, y] > 0.5f)
                {
                    (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x + 1), y + 1);
                }
            }
        }

        return right > 0 ? Rectangle.FromLTRB(left, top, right, bottom) : Rectangle.Empty;
    }

    private static float BlurSigma(LinearImage source, LinearImage target, Plane sourceMask, Plane targetMask, bool trusted)
    {
        Rectangle from = Bounds(sourceMask), to = Bounds(targetMask);
        if (to.IsEmpty)
        {
            return 0;
        }

        var blur = RelativeBlur.Between(RelativeBlur.Luma(source, from), RelativeBlur.Luma(target, to));
        return trusted || (blur.Sigma >= ClearBlur && blur.Misfit <= ClearMisfit) ? blur.Sigma : 0;
    }

    private static Func<Vector3, Vector3> FitColour(LinearImage source, LinearImage target, MatchOptions options)
    {
        if (options.Colour is ColourMethod.None or ColourMethod.Paired)
        {
            return options.Colour == ColourMethod.None
                ? colour => colour
                : PairedColourFit.Fit(new ImagePair(source, target, options.SourceMask).Colours()).Apply;
        }

        Vector3[] from = EncodedSample(source, options.SourceMask), to = EncodedSample(target, options.TargetMask);
        var outliers = new ColourOutliers(options.OutlierShare, options.Iterations);
        Func<Vector3, Vector3> ByHistogram(Func<Vector3, Vector3> intoSpace, Func<Vector3, Vector3> toLinear)
        {
            var transfer = new LuminanceHistogramTransfer(from.Select(intoSpace), to.Select(intoSpace), outliers);
            return colour => toLinear(transfer.Apply(intoSpace(colour.Encoded())));
        }

        switch (options.Colour)
        {
            case ColourMethod.HistogramLab:
                return ByHistogram(encoded => Lab.FromLinear(encoded.Decoded()) / 100, lab => Lab.ToLinear(100 * lab));
            case ColourMethod.HistogramPca:
                Matrix4x4 axes = GaussianTransfer.PrincipalAxes(from), back = Matrix4x4.Transpose(axes);
                return ByHistogram(encoded => Vector3.Transform(encoded, axes), turned => Vector3.Transform(turned, back).Decoded());
            default:
                Matrix4x4 map = outliers.Fit(
                    from, to, options.Colour == ColourMethod.Pca ? GaussianTransfer.ByPrincipalAxes : GaussianTransfer.ByMongeKantorovich);
                return new ColourMap(map, Exponent: 1, Encoded: true).Apply;
        }
    }

    /// <summary>
    /// Seibold leaves clipped pixels out. They stay here, because a sky that is clipped in only one picture
    /// would leave only that one's distribution; if their colour is strange, they go as outliers.
    /// </summary>
    private static Vector3[] EncodedSample(LinearImage image, Plane? mask)
    {
        LinearImage small = image.Within(SamplePixels);
        return Array.ConvertAll(Reduction.PixelsWithin(mask, small.Width, small.Height), i => small.At(i).Encoded());
    }
}

using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using MathNet.Numerics.Statistics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A fixed change of sharpness and colour for every frame of one camera. Being fixed, it cannot flicker.</summary>
/// <param name="BlurSigma">In pixels; below zero sharpens.</param>
internal sealed record LookFilter(ColourMap Colour, float BlurSigma)
{
    /// <summary>The correlation of detail below which two reflectances have too little in common to compare cameras by.</summary>
    private const float LeastCorrelation = 0.2f;

    /// <summary>In CIE76, and as a share of the error before. A look that leaves more than both is fitted to another weather, not another camera.</summary>
    private const double PlainError = 5, MostLeft = 0.6;

    /// <summary>That error is this quantile, since snow or leaves may have changed the rest, of every so many pixels.</summary>
    private const double Unchanged = 0.35;
    private const int ErrorStep = 7;

    /// <summary>Blur is measured in this many tiles along each axis, so that those with leaves or snow are outvoted.</summary>
    private const int Tiles = 3;

    /// <summary>Pixels: a new camera is not made blurrier than this, or sharpened more, to match an old one.</summary>
    private const float WidestBlur = 3;

    private const int RowsPerStrip = 64;

    /// <summary>Steps of the table that encodes linear light: a fifth of a code where the curve is steepest.</summary>
    private const int Steps = 1 << 14;

    private static readonly byte[] CodeOfLinear = CodeTable(Srgb.Encode), CodeOfEncoded = CodeTable(value => value);
    private static readonly float[] LinearOfCode = [.. Enumerable.Range(0, 256).Select(code => Srgb.Decode(code / 255f))];

    public static LookFilter Neutral { get; } = new(ColourMap.Identity, 0);

    /// <summary>
    /// The look that makes one camera's reflectance image like another's on the same canvas.
    /// Null if the scene has changed beyond comparison.
    /// </summary>
    public static LookFilter? Matching(LinearImage reflectance, LinearImage wanted)
    {
        if (new ImagePair(reflectance, wanted).Correlation < LeastCorrelation)
        {
            return null;
        }

        int width = Math.Max(reflectance.Width / Tiles, 1), height = Math.Max(reflectance.Height / Tiles, 1);
        float sigma = Enumerable.Range(0, Tiles * Tiles)
            .Select(i => new Rectangle(i % Tiles * reflectance.Width / Tiles, i / Tiles * reflectance.Height / Tiles, width, height))
            .Select(tile => RelativeBlur.Between(RelativeBlur.Luma(reflectance, tile), RelativeBlur.Luma(wanted, tile)))
            .OrderBy(blur => blur.Misfit)
            .Take((Tiles * Tiles / 2) + 1)
            .Select(blur => blur.Sigma)
            .Median();
        var pair = new ImagePair(Softening.Of(reflectance, MathF.Max(sigma, 0)), Softening.Of(wanted, MathF.Max(-sigma, 0)));
        var look = new LookFilter(PairedColourFit.Fit(pair.Colours()), Math.Clamp(sigma, -WidestBlur, WidestBlur));
        double Error(LinearImage picture) => Enumerable.Range(0, ((wanted.Red.Area - 1) / ErrorStep) + 1)
            .Select(n => Vector3.Distance(Lab.At(picture, n * ErrorStep), Lab.At(wanted, n * ErrorStep))).Quantile(Unchanged);

        double left = Error(look.Apply(reflectance));
        return left > PlainError && left > MostLeft * Error(reflectance) ? null : look;
    }

    /// <summary>The same change as for a frame, without the rounding.</summary>
    public LinearImage Apply(LinearImage image)
    {
        LinearImage softened = Softening.Of(image, BlurSigma);
        return softened.Repainted(i => Colour.ApplyKeepingWhite(softened.At(i)));
    }

    /// <summary>Changes an RGB frame in place.</summary>
    public void Apply(Raster frame, Cores cores)
    {
        if (BlurSigma != 0)
        {
            using var original = new Raster(frame.Width, frame.Height);
            frame.Pixels.CopyTo(original.Pixels);
            cores.ForStrips(frame.Height, RowsPerStrip, (top, bottom) => Soften(original, frame, top, bottom));
        }

        float[] toned = Array.ConvertAll(LinearOfCode, Colour.Toned);
        int stride = 3 * frame.Width;
        cores.ForStrips(frame.Height, RowsPerStrip, (top, bottom) => Recolour(frame.Pixels[(top * stride)..(bottom * stride)], toned));
    }

    private static byte[] CodeTable(Func<float, float> encode) =>
        [.. Enumerable.Range(0, Steps + 1).Select(step => (byte)((255 * encode((float)step / Steps)) + 0.5f))];

    private void Soften(Raster original, Raster frame, int top, int bottom)
    {
        int margin = Softening.Reach(BlurSigma), width = frame.Width;
        int first = Math.Max(top - margin, 0), end = Math.Min(bottom + margin, frame.Height);
        using var workspace = new Workspace();
        Plane[] strips = [.. Enumerable.Range(0, 3).Select(_ => workspace.Plane(width, end - first))];
        Interleaving.Split(original, 0, first, strips[0].Area, strips, 0);
        foreach (Plane strip in strips)
        {
            Softening.Apply(strip, BlurSigma);
            strip.Pixels.Slice((top - first) * width, (bottom - top) * width).CopyTo(strip.Pixels);
        }

        Interleaving.Join(strips[0].Data, strips[1].Data, strips[2].Data, frame.Pixels[(3 * top * width)..(3 * bottom * width)]);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Recolour(Span<byte> pixels, float[] toned)
    {
        Matrix4x4 affine = Colour.Affine;
        byte[] codeOf = Colour.Encoded ? CodeOfEncoded : CodeOfLinear;
        float[] linearOf = LinearOfCode;
        for (int i = 0; i + 2 < pixels.Length; i += 3)
        {
            byte red = pixels[i], green = pixels[i + 1], blue = pixels[i + 2];
            Vector3 mixed = Vector3.Transform(new Vector3(toned[red], toned[green], toned[blue]), affine);
            mixed = Highlights.KeepNeutral(new(linearOf[red], linearOf[green], linearOf[blue]), mixed);
            Vector3 steps = (Vector3.ClampNative(mixed, Vector3.Zero, Vector3.One) * Steps) + new Vector3(0.5f);
            (pixels[i], pixels[i + 1], pixels[i + 2]) = (codeOf[(int)steps.X], codeOf[(int)steps.Y], codeOf[(int)steps.Z]);
        }
    }
}

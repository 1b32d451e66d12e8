using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Finds how much of its shadow's gain each pixel of the penumbra needs.</summary>
/// <remarks>
/// The surface is interpolated across the band from both sides. What the picture lacks against that is light plus texture; light is
/// the part that stays the same along the border, so averaging that way keeps the texture.
/// </remarks>
internal static class PenumbraMatte
{
    /// <summary>Samples to each side along the border.</summary>
    private const int Along = 4;

    /// <summary>Median deviations within which texture nearly always stays.</summary>
    private const float TextureRange = 4;

    /// <summary>A little above 1, for the dark rim that a camera's sharpening draws inside a shadow.</summary>
    private const float MostShare = 1.1f;

    /// <summary>From 0 in the light to 1 in full shadow.</summary>
    /// <param name="gain">The log gain of full shadow at each pixel.</param>
    public static Plane Estimate(Shadows shadows, Penumbra penumbra, LogImage gain, Cores cores)
    {
        Plane mask = shadows.Mask;
        LogImage surface = PixelVectors.Build(mask, i => shadows.Picture.At(i) + (mask.Data[i] * gain.At(i)))
            .FilledFrom(penumbra.Band.Map(band => 1 - band));
        Plane lacking = mask.Clone();
        for (int i = 0; i < mask.Area; i++)
        {
            if (penumbra.Band.Data[i] > 0)
            {
                lacking.Data[i] = (surface.At(i) - shadows.Picture.At(i)).Mean() / MathF.Max(gain.At(i).Mean(), 0.01f);
            }
        }

        Plane matte = mask.Clone();
        cores.For(mask.Height, y => AverageAlongBorder(lacking, penumbra, matte, y));
        return WithoutGlints(SmoothAcross(matte, penumbra), lacking, penumbra).Map(share => Math.Clamp(share, 0, MostShare));
    }

    /// <summary>Averaging fills in the light at a sharp corner of the outline. Lifted, that would be brighter than the texture ever is.</summary>
    private static Plane WithoutGlints(Plane matte, Plane lacking, Penumbra penumbra)
    {
        float[] misses =
            [.. Enumerable.Range(0, matte.Area).Where(i => penumbra.Band.Data[i] > 0).Select(i => MathF.Abs(matte.Data[i] - lacking.Data[i]))];
        float texture = TextureRange * Quantile.Median(misses);
        return matte.Combine(lacking, (smooth, own) => MathF.Min(smooth, own + texture));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AverageAlongBorder(Plane lacking, Penumbra penumbra, Plane matte, int y)
    {
        Span<float> samples = stackalloc float[(2 * Along) + 1];
        for (int x = 0; x < matte.Width; x++)
        {
            if (penumbra.Band[x, y] > 0)
            {
                ref readonly BorderPoint point = ref penumbra.NearestTo((y * matte.Width) + x);
                Vector2 stride = new Vector2(-point.Normal.Y, point.Normal.X) * (0.6f + (point.Width / 10));
                for (int k = -Along; k <= Along; k++)
                {
                    samples[Along + k] = lacking.Bilinear(new Vector2(x, y) + (k * stride));
                }

                // The mean of the middle three: lines that cross the border must not smear along it.
                samples.Sort();
                matte[x, y] = (samples[Along - 1] + samples[Along] + samples[Along + 1]) / 3;
            }
        }
    }

    /// <summary>Blurs each pixel by a tenth of what its band is wider than ten units, choosing between octaves.</summary>
    private static Plane SmoothAcross(Plane matte, Penumbra penumbra)
    {
        float unit = ShadowBorder.UnitOf(matte);
        Plane sigmas = Blur.Gaussian(
            Plane.From(matte.Width, matte.Height, (x, y) => MathF.Max(0, penumbra.NearestTo((y * matte.Width) + x).Width - (10 * unit)) / 10),
            2 * unit);
        Plane result = matte.Clone();
        for (float sigma = unit, finer = 0; sigma <= 8 * unit; finer = sigma, sigma *= 2)
        {
            Plane blurred = Blur.Gaussian(matte, sigma);
            for (int i = 0; i < result.Area; i++)
            {
                result.Data[i] = float.Lerp(result.Data[i], blurred.Data[i], Math.Clamp((sigmas.Data[i] - finer) / (sigma - finer), 0, 1));
            }
        }

        return result;
    }
}

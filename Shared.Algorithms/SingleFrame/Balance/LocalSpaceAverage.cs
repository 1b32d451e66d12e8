using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Ebner's local space average colour: grey world about each pixel, for light that varies across the picture. His
/// iteration a = p c + (1 - p) mean(neighbours of a) settles on a screened Poisson equation, which is solved directly.
/// A surface wider than the average's reach turns grey.
/// </summary>
internal static class LocalSpaceAverage
{
    /// <summary>The distance over which the average's weight falls by about e, as a share of the longer side.</summary>
    private const float Reach = 0.2f;

    /// <summary>The mean reflectance assumed, which makes the light twice the average.</summary>
    private const float MeanReflectance = 0.5f;

    /// <summary>Linear light below which an average is taken for black, and not divided by.</summary>
    private const float Darkest = 1e-4f;

    /// <summary>Takes away the light's brightness with its colour, which suits recognition better than viewing.</summary>
    public static LinearImage Divide(LinearImage image)
    {
        Plane[] average = Of(image);
        return image.Repainted(i =>
            Highlights.KeepNeutral(image.At(i), image.At(i) * MeanReflectance / Vector3.Max(At(average, i), new(Darkest))));
    }

    /// <summary>
    /// Moves each colour across the grey axis until the average about it is grey. It works on encoded values:
    /// in linear light, the shift that suits a sky swamps everything dark beside it.
    /// </summary>
    public static LinearImage Subtract(LinearImage image)
    {
        SrgbImage encoded = image.ToSrgb();
        Plane[] average = Of(encoded);
        return image.Repainted(i =>
        {
            Vector3 around = At(average, i), shifted = encoded.At(i) - around + new Vector3(around.Mean());
            return Highlights.KeepNeutral(image.At(i), Vector3.Max(shifted, Vector3.Zero).Decoded());
        });
    }

    /// <summary>The fixed point of the iteration, in which a pixel at the border stands in for its missing neighbours.</summary>
    /// <param name="p">The share of a pixel's own colour in each step.</param>
    public static Plane Of(Plane channel, float p)
    {
        var flat = new Plane(channel.Width, channel.Height);
        return Poisson.SolveScreened(flat, flat, channel, 4 * p / (1 - p), Cores.All);
    }

    private static Vector3 At(Plane[] channels, int pixel) => new(channels[0].Data[pixel], channels[1].Data[pixel], channels[2].Data[pixel]);

    private static Plane[] Of(RgbImage image)
    {
        float reach = Reach * Math.Max(image.Width, image.Height);
        return [.. Enumerable.Range(0, 3).Select(c => Of(image[c], 1 / ((4 * reach * reach) + 1)))];
    }
}

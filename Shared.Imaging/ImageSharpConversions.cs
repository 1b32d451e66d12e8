using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Imaging;

/// <summary>Converts between ImageSharp's images, taken to be sRGB, and linear light.</summary>
public static class ImageSharpConversions
{
    /// <summary>Decodes the image's first frame to linear light, dropping alpha.</summary>
    public static LinearImage ToLinearImage<TPixel>(this Image<TPixel> image)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(image);
        return LinearImage.From(c => Plane.From(image.Width, image.Height, (x, y) => Srgb.Decode(image[x, y].ToScaledVector4()[c])));
    }

    /// <summary>Encodes the picture as an opaque image, clipping it to the range from 0 to 1.</summary>
    public static Image<TPixel> ToImageSharp<TPixel>(this LinearImage image)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(image);
        var result = new Image<TPixel>(image.Width, image.Height);
        for (int y = 0; y < image.Height; y++)
        {
            for (int x = 0; x < image.Width; x++)
            {
                TPixel pixel = default;
                pixel.FromScaledVector4(
                    new Vector4(Srgb.Encode(image.Red[x, y]), Srgb.Encode(image.Green[x, y]), Srgb.Encode(image.Blue[x, y]), 1));
                result[x, y] = pixel;
            }
        }

        return result;
    }
}

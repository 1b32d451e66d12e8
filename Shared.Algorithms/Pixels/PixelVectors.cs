using System.Numerics;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Images as one vector per pixel, for methods that visit pixels out of order and compare whole colours.</summary>
internal static class PixelVectors
{
    public static Vector3 At(this RgbImage image, int pixel) => new(image.Red.Data[pixel], image.Green.Data[pixel], image.Blue.Data[pixel]);

    public static void Set(this RgbImage image, int pixel, Vector3 colour) =>
        (image.Red.Data[pixel], image.Green.Data[pixel], image.Blue.Data[pixel]) = (colour.X, colour.Y, colour.Z);

    public static Vector3[] ToVectors(this RgbImage image)
    {
        var vectors = new Vector3[image.Red.Area];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = image.At(i);
        }

        return vectors;
    }

    /// <summary>A log image of the size of <paramref name="like"/>, from its value at each pixel index.</summary>
    public static LogImage Build(Plane like, Func<int, Vector3> colourAt)
    {
        LogImage image = LogImage.From(_ => new Plane(like.Width, like.Height));
        for (int i = 0; i < like.Area; i++)
        {
            image.Set(i, colourAt(i));
        }

        return image;
    }

    /// <summary>The mean of the three channels: of a log colour, its log brightness.</summary>
    public static float Mean(this Vector3 colour) => (colour.X + colour.Y + colour.Z) / 3;
}

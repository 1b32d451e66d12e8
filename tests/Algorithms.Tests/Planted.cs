using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Rendering;
using MathNet.Numerics.Distributions;

namespace Evenlight.Algorithms.Tests.Colour;

/// <summary>Pictures, and known changes to them.</summary>
internal static class Planted
{
    private static readonly Scene Town = new(new SceneOptions());

    public static LinearImage Street { get; } = Render(new Shot { Overcast = 1, Vehicles = 5, Gain = new(0.8f) });

    public static LinearImage Render(Shot shot) => Town.Render(shot).Image;

    /// <summary>Squares of random colours that are grey on average, with a white one in the corner.</summary>
    public static LinearImage Mondrian(int width, int height, int side, int seed)
    {
        var random = new Random(seed);
        int columns = (width / side) + 1;
        Vector3[] colours = [.. Enumerable.Range(0, columns * ((height / side) + 1))
            .Select(i => i == 0 ? new(0.85f) : ColourVectors.ByChannel(_ => 0.05f + (0.75f * random.NextSingle())))];
        return new LinearImage(width, height).Repainted(i => colours[(i / width / side * columns) + (i % width / side)]);
    }

    public static LinearImage Changed(this LinearImage image, Func<Vector3, Vector3> change) => image.Repainted(i => change(image.At(i)));

    public static LinearImage Blurred(this LinearImage image, float sigma) => LinearImage.From(c => Blur.Gaussian(image[c], sigma));

    /// <param name="sigmaAt">From an encoded level to the noise there, both from 0 to 1.</param>
    public static LinearImage Noisy(this LinearImage image, Func<float, float> sigmaAt)
    {
        var random = new Random(5);
        return LinearImage.From(c => image[c].Map(Srgb.Encode).Map(level => Srgb.Decode(level + (float)Normal.Sample(random, 0, sigmaAt(level)))));
    }

    public static LinearImage Rounded(this LinearImage image)
    {
        using var raster = Raster.From(image);
        return raster.ToLinear();
    }

    public static LinearImage Mirrored(this LinearImage image) =>
        LinearImage.From(c => Plane.From(image.Width, image.Height, (x, y) => image[c][image.Width - 1 - x, y]));
}

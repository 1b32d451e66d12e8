using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Buchsbaum's assumption that a scene is grey on average. It fails where one colour fills much of the picture.</summary>
internal static class GreyWorld
{
    public static Vector3 Estimate(IEnumerable<Vector3> colours) => colours.Mean();

    /// <summary>The modified form: adds to each encoded channel what brings its mean to that of all three. It tints the blacks.</summary>
    public static LinearImage Shift(LinearImage image, IEnumerable<Vector3> colours)
    {
        Vector3 mean = colours.Select(colour => colour.Encoded()).Mean();
        Vector3 shift = new Vector3(Vector3.Sum(mean) / 3) - mean;
        return image.Repainted(i =>
            Highlights.KeepNeutral(image.At(i), Vector3.Max(image.At(i).Encoded() + shift, Vector3.Zero).Decoded()));
    }
}

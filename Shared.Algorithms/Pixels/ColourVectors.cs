using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Arithmetic and statistics on colours as vectors of red, green and blue.</summary>
internal static class ColourVectors
{
    /// <summary>An image of the same size with the colour that <paramref name="colourAt"/> gives for each pixel's index.</summary>
    public static LinearImage Repainted(this LinearImage image, Func<int, Vector3> colourAt)
    {
        var result = new LinearImage(image.Width, image.Height);
        for (int i = 0; i < image.Red.Area; i++)
        {
            result.Set(i, colourAt(i));
        }

        return result;
    }

    public static Vector3 ByChannel(Func<int, float> channel) => new(channel(0), channel(1), channel(2));

    public static Vector3 Encoded(this Vector3 linear) => new(Srgb.Encode(linear.X), Srgb.Encode(linear.Y), Srgb.Encode(linear.Z));

    public static Vector3 Decoded(this Vector3 encoded) => new(Srgb.Decode(encoded.X), Srgb.Decode(encoded.Y), Srgb.Decode(encoded.Z));

    public static float Luminance(this Vector3 colour) => Srgb.Luminance(colour.X, colour.Y, colour.Z);

    public static float Largest(this Vector3 colour) => MathF.Max(colour.X, MathF.Max(colour.Y, colour.Z));

    public static float Smallest(this Vector3 colour) => MathF.Min(colour.X, MathF.Min(colour.Y, colour.Z));

    /// <summary>The mean, or zero of no colours.</summary>
    public static Vector3 Mean(this IEnumerable<Vector3> colours)
    {
        double red = 0, green = 0, blue = 0, count = 0;
        foreach (Vector3 colour in colours)
        {
            (red, green, blue, count) = (red + colour.X, green + colour.Y, blue + colour.Z, count + 1);
        }

        return count == 0 ? Vector3.Zero : new((float)(red / count), (float)(green / count), (float)(blue / count));
    }

    /// <summary>Along each axis by itself; zero of no colours.</summary>
    public static Vector3 Median(ReadOnlySpan<Vector3> colours) => Quantiles(colours, 0.5f);

    /// <inheritdoc cref="Median"/>
    [MethodImpl(Lanes.Kernel)]
    public static Vector3 Quantiles(ReadOnlySpan<Vector3> colours, float share)
    {
        using var workspace = new Workspace();
        Span<float> values = workspace.Array<float>(colours.Length).AsSpan(0, colours.Length);
        Vector3 quantiles = default;
        for (int axis = 0; axis < 3; axis++)
        {
            for (int i = 0; i < colours.Length; i++)
            {
                values[i] = colours[i][axis];
            }

            quantiles[axis] = Quantile.Of(values, share);
        }

        return quantiles;
    }

    /// <summary>Whether all three channels are the same.</summary>
    public static bool IsGrey(this LinearImage image) =>
        image.Red.Pixels.SequenceEqual(image.Green.Pixels) && image.Green.Pixels.SequenceEqual(image.Blue.Pixels);
}

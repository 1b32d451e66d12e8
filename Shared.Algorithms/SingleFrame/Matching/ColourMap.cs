using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A change of colour: each channel is raised to a power, as by a tone curve, and then an affine map mixes them.</summary>
/// <param name="Affine">Acts on row vectors, as <see cref="Vector3.Transform(Vector3, Matrix4x4)"/> does.</param>
/// <param name="Encoded">Whether both steps act on sRGB-encoded values, not on linear light.</param>
internal readonly record struct ColourMap(Matrix4x4 Affine, float Exponent, bool Encoded)
{
    public static ColourMap Identity => new(Matrix4x4.Identity, 1, false);

    /// <summary>From three rows of four: the weights of red, green and blue in each output channel, and its offset.</summary>
    public static Matrix4x4 AffineOf(Func<int, int, double> entry)
    {
        Matrix4x4 affine = Matrix4x4.Identity;
        for (int i = 0; i < 12; i++)
        {
            affine[i % 4, i / 4] = (float)entry(i / 4, i % 4);
        }

        return affine;
    }

    /// <summary>The inverse of <see cref="AffineOf"/>.</summary>
    public float[] AffineRows()
    {
        Matrix4x4 affine = Affine;
        return [.. Enumerable.Range(0, 12).Select(i => affine[i % 4, i / 4])];
    }

    /// <summary>What the affine map is given for a channel's linear light.</summary>
    public float Toned(float linear)
    {
        float value = Encoded ? Srgb.Encode(linear) : MathF.Max(linear, 0);
        return Exponent == 1 ? value : MathF.Pow(value, Exponent);
    }

    public Vector3 Toned(Vector3 linear) => new(Toned(linear.X), Toned(linear.Y), Toned(linear.Z));

    /// <summary>From linear light to linear light.</summary>
    public Vector3 Apply(Vector3 linear) => ToLinear(Mixed(linear));

    /// <summary>As <see cref="Apply"/>, but a blown highlight takes on no colour.</summary>
    public Vector3 ApplyKeepingWhite(Vector3 linear) => ToLinear(Highlights.KeepNeutral(linear, Mixed(linear)));

    private Vector3 Mixed(Vector3 linear) => Vector3.Transform(Toned(linear), Affine);

    private Vector3 ToLinear(Vector3 mixed) => Vector3.Max(Encoded ? mixed.Decoded() : mixed, Vector3.Zero);
}

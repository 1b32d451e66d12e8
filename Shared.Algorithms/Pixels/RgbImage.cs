using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms;

/// <summary>Three planes of one size. The derived type says what the numbers mean.</summary>
public abstract class RgbImage
{
    private protected RgbImage(Plane red, Plane green, Plane blue)
    {
        if (!red.HasSizeOf(green) || !red.HasSizeOf(blue))
        {
            throw new ArgumentException("The three planes differ in size.");
        }

        (Red, Green, Blue) = (red, green, blue);
    }

    /// <summary>Channel 0.</summary>
    public Plane Red { get; }

    /// <summary>Channel 1.</summary>
    public Plane Green { get; }

    /// <summary>Channel 2.</summary>
    public Plane Blue { get; }

    /// <summary>Pixels per row.</summary>
    public int Width => Red.Width;

    /// <summary>The number of rows.</summary>
    public int Height => Red.Height;

    /// <summary>The red, green or blue plane, for 0, 1 or 2.</summary>
    public Plane this[int channel] => channel switch
    {
        0 => Red,
        1 => Green,
        2 => Blue,
        _ => throw new ArgumentOutOfRangeException(nameof(channel)),
    };
}

/// <summary>Values in proportion to light, with white at 1.</summary>
public sealed class LinearImage(Plane red, Plane green, Plane blue) : RgbImage(red, green, blue)
{
    /// <summary>Creates a black image.</summary>
    public LinearImage(int width, int height)
        : this(new Plane(width, height), new Plane(width, height), new Plane(width, height))
    {
    }

    /// <summary>Encodes the image, clipping it to the range from 0 to 1.</summary>
    public SrgbImage ToSrgb() => new(Red.Map(Srgb.Encode), Green.Map(Srgb.Encode), Blue.Map(Srgb.Encode));

    internal static LinearImage From(Func<int, Plane> channel) => new(channel(0), channel(1), channel(2));

    /// <summary>Copies a smaller picture into this one, with its top left corner at the given pixel.</summary>
    internal void Paste(LinearImage picture, int left, int top)
    {
        for (int c = 0; c < 3; c++)
        {
            for (int y = 0; y < picture.Height; y++)
            {
                picture[c].Row(y).CopyTo(this[c].Row(top + y)[left..]);
            }
        }
    }

    /// <summary>Takes ln(value + <paramref name="floor"/>); the floor keeps noise in the darkest pixels bounded.</summary>
    internal LogImage ToLog(float floor) => LogImage.From(c => this[c].Map(v => MathF.Log(MathF.Max(v, 0) + floor)));
}

/// <summary>Values encoded by the sRGB curve, from 0 to 1.</summary>
public sealed class SrgbImage(Plane red, Plane green, Plane blue) : RgbImage(red, green, blue)
{
    /// <summary>Decodes the image to linear light.</summary>
    public LinearImage ToLinear() => LinearImage.From(c => this[c].Map(Srgb.Decode));
}

/// <summary>Natural logarithms of linear light, or differences of them.</summary>
internal sealed class LogImage(Plane red, Plane green, Plane blue) : RgbImage(red, green, blue)
{
    public static LogImage From(Func<int, Plane> channel) => new(channel(0), channel(1), channel(2));

    /// <summary>Undoes <see cref="LinearImage.ToLog"/> with the same floor.</summary>
    public LinearImage ToLinear(float floor) => LinearImage.From(c => this[c].Map(v => MathF.Max(MathF.Exp(v) - floor, 0)));
}

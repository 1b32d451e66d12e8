using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A picture and its filtered twin at a working size, with how far each pixel can be trusted.</summary>
internal sealed class ChromagenicPair
{
    /// <summary>Enough to resolve a shadow a few hundredths of the width; reducing to it also averages noise away.</summary>
    private const int WorkingPixels = 130_000;

    /// <summary>Linear light. Above this a channel may have clipped, which JPEG coding can hide.</summary>
    private const float Clipped = 0.975f;

    /// <summary>Of the brightest value. Darker channels hold only noise and rounding.</summary>
    private const float DarkShare = 0.002f;

    /// <summary>
    /// The relative change across a pixel at which it counts half: on an edge, the least misregistration swamps the filter's
    /// effect.
    /// </summary>
    private const float EdgeContrast = 0.15f;

    /// <exception cref="InputException">The sizes differ, or a picture has no colour.</exception>
    public ChromagenicPair(LinearImage plain, LinearImage filtered)
    {
        ArgumentNullException.ThrowIfNull(plain);
        ArgumentNullException.ThrowIfNull(filtered);
        if (!plain.Red.HasSizeOf(filtered.Red))
        {
            throw new InputException($"The picture is {plain.Width}x{plain.Height} but its filtered twin is {filtered.Width}x{filtered.Height}.");
        }

        if (plain.IsGrey() || filtered.IsGrey())
        {
            throw new InputException("A picture of the pair is grey, and the chromagenic method needs colour.");
        }

        (Plain, Filtered) = (plain.Within(WorkingPixels), filtered.Within(WorkingPixels));
        Trust = Resample.Resize(Clipping(plain, filtered), Plain.Width, Plain.Height);
        TurnClippingIntoTrust();
    }

    public LinearImage Plain { get; }

    public LinearImage Filtered { get; }

    /// <summary>0 where a pixel is clipped or black, little on edges, and 1 within a surface.</summary>
    public Plane Trust { get; }

    public static bool IsClipped(Vector3 colour) => Vector3.GreaterThanAny(colour, new(Clipped));

    public SurfacePair At(int pixel) => new(Plain.At(pixel), Filtered.At(pixel));

    [MethodImpl(Lanes.Kernel)]
    private static Plane Clipping(LinearImage plain, LinearImage filtered)
    {
        var clipping = new Plane(plain.Width, plain.Height);
        for (int i = 0; i < clipping.Area; i++)
        {
            clipping.Data[i] = IsClipped(Vector3.Max(plain.At(i), filtered.At(i))) ? 1 : 0;
        }

        return clipping;
    }

    [MethodImpl(Lanes.Kernel)]
    private void TurnClippingIntoTrust()
    {
        Vector3 dark = new(DarkShare * Quantile.Of(Plain.Green.Pixels.ToArray(), 0.999f));
        for (int y = 0, i = 0, width = Trust.Width; y < Trust.Height; y++)
        {
            for (int x = 0; x < width; x++, i++)
            {
                Vector3 colour = Plain.At(i);
                Vector3 across = Plain.At(x + 1 < width ? i + 1 : i) - Plain.At(x > 0 ? i - 1 : i);
                Vector3 down = Plain.At(y + 1 < Trust.Height ? i + width : i) - Plain.At(y > 0 ? i - width : i);
                float edge = (across.LengthSquared() + down.LengthSquared()) / (EdgeContrast * EdgeContrast * colour.LengthSquared());
                bool isUsable = Trust.Data[i] < 0.01f && Vector3.GreaterThanAll(colour, dark) && Vector3.GreaterThanAll(Filtered.At(i), dark / 4);
                Trust.Data[i] = isUsable ? 1 / (1 + edge) : 0;
            }
        }
    }
}

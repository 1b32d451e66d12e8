using System.Numerics;
using System.Numerics.Tensors;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>Pictures that do not change with the light's strength or temperature (Finlayson and Hordley 2001).</summary>
/// <remarks>
/// They assume Planckian lights, matte surfaces and narrow, linear sensors. Surfaces that differ only in lightness or warmth look
/// alike in them, and dark or compressed pixels are noisy.
/// </remarks>
public static class InvariantImage
{
    /// <summary>Log chromaticity that takes the grey value halfway to white. Fixed, so that a camera's frames can be compared.</summary>
    private const float HalfRange = 0.25f;

    /// <summary>The share of the pixels, brightest first, that is taken to be in the main light.</summary>
    private const double LitShare = 0.05;

    /// <summary>The 1-D invariant as grey values for display, between 0 and 1, with neutral colours at 0.5.</summary>
    /// <param name="image">The picture.</param>
    /// <param name="degrees">The camera's angle, from <see cref="InvariantAngle"/>.</param>
    public static Plane Grey(LinearImage image, double degrees)
    {
        ArgumentNullException.ThrowIfNull(image);
        var grey = new Plane(image.Width, image.Height);
        Grey(image, degrees, grey);
        return grey;
    }

    /// <summary>The 2-D invariant: each pixel's chromaticity as it would be in the light of the brightest pixels, at one brightness.</summary>
    /// <param name="image">The picture.</param>
    /// <param name="degrees">The camera's angle, from <see cref="InvariantAngle"/>.</param>
    public static LinearImage Chromaticity(LinearImage image, double degrees)
    {
        ArgumentNullException.ThrowIfNull(image);
        Vector3 warm = LogChromaticity.WarmAxis(degrees), axis = LogChromaticity.InvariantAxis(degrees);
        Vector3[] sample = Array.ConvertAll(image.Within(10_000).ToVectors(), LogChromaticity.Log);
        Vector3 light = warm * sample.OrderByDescending(PixelVectors.Mean)
            .Take((int)Math.Ceiling(LitShare * sample.Length))
            .Average(log => Vector3.Dot(log, warm));
        var result = new LinearImage(image.Width, image.Height);
        Project(image, degrees, result.Red);
        for (int i = 0; i < image.Red.Area; i++)
        {
            Vector3 colour = Vector3.Exp((result.Red.Data[i] * axis) + light);
            result.Set(i, colour / Vector3.Sum(colour));
        }

        return result;
    }

    internal static void Grey(LinearImage image, double degrees, Plane target)
    {
        Project(image, degrees, target);
        foreach (ref float value in target.Pixels)
        {
            value = 0.5f + (0.5f * value / (MathF.Abs(value) + HalfRange));
        }
    }

    /// <summary>The 1-D invariant in log chromaticity.</summary>
    private static void Project(LinearImage image, double degrees, Plane target)
    {
        if (!double.IsFinite(degrees))
        {
            throw new ArgumentOutOfRangeException(nameof(degrees), "The angle must be a finite number.");
        }

        Vector3 axis = LogChromaticity.InvariantAxis(degrees);
        float[] log = new float[image.Width];
        target.Pixels.Clear();
        for (int y = 0; y < image.Height; y++)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                TensorPrimitives.Max(image[channel].Row(y), 0, log);
                TensorPrimitives.Add(log, LogChromaticity.Floor, log);
                TensorPrimitives.Log(log, log);
                TensorPrimitives.MultiplyAdd(log, axis[channel], target.Row(y), target.Row(y));
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Logic on planes of 0 and 1, and morphology with square structuring elements, each giving a new plane.</summary>
internal static class BinaryMask
{
    public static Plane Above(this Plane plane, float threshold) => plane.Map(value => value > threshold ? 1 : 0);

    [MethodImpl(Lanes.Kernel)]
    public static float ShareAbove(this Plane plane, float threshold)
    {
        Vector<int> counts = default;
        for (int i = 0; i < plane.Area; i += Lanes.Count)
        {
            counts -= Vector.GreaterThan(plane.At(i), new(threshold)) & Lanes.Before(plane.Area - i);
        }

        return (float)Vector.Sum(counts) / plane.Area;
    }

    public static Plane Or(this Plane first, Plane second) => first.Combine(second, MathF.Max);

    public static Plane Without(this Plane mask, Plane other) => mask.Combine(other, (kept, taken) => taken > 0 ? 0 : kept);

    public static Plane Dilated(this Plane mask, int radius) => Filtered(mask, radius, Morphology.Dilate);

    public static Plane Eroded(this Plane mask, int radius) => Filtered(mask, radius, Morphology.Erode);

    public static Plane Closed(this Plane mask, int radius) => mask.Dilated(radius).Eroded(radius);

    public static Plane Opened(this Plane mask, int radius) => mask.Eroded(radius).Dilated(radius);

    /// <summary>The connected pieces of the mask and of what lies outside it.</summary>
    public static Segments Pieces(this Plane mask) => Segments.Connect(mask.Width, mask.Height, (a, b) => mask.Data[a] == mask.Data[b]);

    /// <summary>Any two planes of one size, pixel by pixel.</summary>
    public static Plane Combine(this Plane first, Plane second, Func<float, float, float> rule) =>
        Plane.From(first.Width, first.Height, (x, y) => rule(first[x, y], second[x, y]));

    /// <summary>A copy that is kept where <paramref name="known"/> is 1, and interpolated smoothly where it is 0.</summary>
    public static LogImage FilledFrom(this LogImage image, Plane known) => LogImage.From(channel =>
    {
        Plane filled = image[channel].Clone();
        PushPull.Fill(filled, known);
        return filled;
    });

    private static Plane Filtered(Plane mask, int radius, Action<Plane, Plane, int> filter)
    {
        var result = new Plane(mask.Width, mask.Height);
        filter(mask, result, radius);
        return result;
    }
}

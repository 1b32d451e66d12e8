using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Where a colour chart's patches lie in its photographs.</summary>
/// <param name="Corners">Of the grid of patches, in pixels, clockwise from the top left; null if it fills the picture.</param>
internal sealed record ChartLayout(int Columns, int Rows, Vector2[]? Corners = null);

/// <summary>Reads the patches of a chart that was photographed under one light, without the filter and through it.</summary>
internal static class ChartObservation
{
    /// <summary>Samples along each side of a patch. They cover its middle two fifths, well clear of the frame around it.</summary>
    private const int Samples = 24;

    /// <summary>The light is read from the patch whose weakest channel is strongest: the white one.</summary>
    /// <param name="name">What an error calls the pair.</param>
    public static LightObservation Of(LinearImage plain, LinearImage filtered, ChartLayout layout, string name)
    {
        SurfacePair[] patches =
        [
            .. Enumerable.Range(0, layout.Columns * layout.Rows)
                .Select(i => new SurfacePair(Patch(plain, layout, i, name), Patch(filtered, layout, i, name))),
        ];
        int clipped = Array.FindIndex(patches, patch => ChromagenicPair.IsClipped(Vector3.Max(patch.Plain, patch.Filtered)));
        if (clipped >= 0)
        {
            throw new InputException($"Patch {clipped + 1} of {name} is clipped; photograph the chart darker.");
        }

        static float Weakest(SurfacePair patch) => MathF.Min(patch.Plain.X, MathF.Min(patch.Plain.Y, patch.Plain.Z));
        SurfacePair white = patches.MaxBy(Weakest);
        if (Weakest(white) <= 0)
        {
            throw new InputException($"The chart in {name} has no white patch.");
        }

        float scale = 1 / Vector3.Sum(white.Plain);
        return new(white.Plain * scale, (float)ColourTemperature.OfLinearSrgb(white.Plain), [.. patches.Select(patch => patch * scale)]);
    }

    private static Vector3 Patch(LinearImage image, ChartLayout layout, int index, string name)
    {
        Vector2[] corners = layout.Corners ?? [new(0, 0), new(image.Width, 0), new(image.Width, image.Height), new(0, image.Height)];
        Vector3 sum = Vector3.Zero;
        for (int sample = 0; sample < Samples * Samples; sample++)
        {
            float across = ((index % layout.Columns) + 0.3f + (0.4f * (sample % Samples) / (Samples - 1))) / layout.Columns;
            float down = ((index / layout.Columns) + 0.3f + (0.4f * (sample / Samples) / (Samples - 1))) / layout.Rows;
            var at = Vector2.Lerp(Vector2.Lerp(corners[0], corners[1], across), Vector2.Lerp(corners[3], corners[2], across), down);
            if (!(at.X >= 0 && at.Y >= 0 && at.X < image.Width && at.Y < image.Height))
            {
                throw new InputException($"Patch {index + 1} lies outside {name}; check the chart's corners.");
            }

            sum += image.At(((int)at.Y * image.Width) + (int)at.X);
        }

        return sum / (Samples * Samples);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Lets each shadow's constant vary slowly, because ambient light is weaker near whatever casts the shadow.</summary>
internal static class GainField
{
    /// <summary>Units. The side of a cell of the grid on which the steps are averaged.</summary>
    private const int Cell = 8;

    /// <summary>Cells. The steps are averaged over enough border for texture to cancel.</summary>
    private const float Smoothing = 2.5f;

    /// <summary>The log gain that would lift full shadow at each pixel.</summary>
    public static LogImage Estimate(Shadows shadows, Penumbra penumbra, ShadeModel model)
    {
        Plane mask = shadows.Mask;
        float side = Cell * ShadowBorder.UnitOf(mask);
        var grid = new Plane((int)(mask.Width / side) + 1, (int)(mask.Height / side) + 1);
        LogImage along = Spread(mask, grid, shadows.Border.Select(point =>
            (grid.IndexAt((point.Position / side) - new Vector2(0.5f)), point.Step - point.Gain, point.Trust)));
        LogImage gain = PixelVectors.Build(mask, i => penumbra.NearestTo(i).Gain + along.At(i));
        LogImage within = Spread(mask, grid, Shortfalls(shadows, penumbra, gain, grid, model));
        return PixelVectors.Build(mask, i => Vector3.Max(gain.At(i) + within.At(i), Vector3.Zero));
    }

    /// <summary>How far each lifted cell of full shadow falls short of the nearest lit cells that seem to be the same surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<(int Cell, Vector3 Value, float Weight)> Shortfalls(
        Shadows shadows, Penumbra penumbra, LogImage gain, Plane grid, ShadeModel model)
    {
        Plane band = Shrunk(penumbra.Band), shade = Shrunk(shadows.Mask);
        LogImage picture = shadows.Picture.Resized(grid.Width, grid.Height), gains = gain.Resized(grid.Width, grid.Height);
        ILookup<bool, (int Index, Vector2 Position, Vector3 Colour)> cells = Enumerable.Range(0, grid.Area)
            .Where(i => band.Data[i] < 0.1f)
            .ToLookup(i => shade.Data[i] > 0.5f, i =>
                (i, new Vector2(i % grid.Width, i / grid.Width), model.ToAxes(picture.At(i) + (shade.Data[i] * gains.At(i)))));
        (int Index, Vector2 Position, Vector3 Colour)[] litCells = [.. cells[false]];
        List<(int, Vector3, float)> shortfalls = [];
        foreach ((int index, Vector2 position, Vector3 colour) in cells[true])
        {
            Vector4 sum = default;
            float allNearness = 1e-20f;
            foreach ((_, Vector2 litPosition, Vector3 litColour) in litCells)
            {
                float nearness = 1 / (Vector2.DistanceSquared(position, litPosition) + 16);
                nearness *= nearness;
                sum += new Vector4(litColour - colour, 1) * (nearness * ShadeModel.Sameness(litColour - colour));
                allNearness += nearness;
            }

            // Where under a tenth of the lit surroundings match, the constant stands.
            shortfalls.Add((index, model.ToLog(sum.AsVector3() / (sum.W + (0.1f * allNearness))), 1));
        }

        return shortfalls;

        Plane Shrunk(Plane plane) => Resample.Resize(plane, grid.Width, grid.Height);
    }

    /// <summary>A smooth image of the size of <paramref name="like"/> from weighted values in some of the grid's cells.</summary>
    private static LogImage Spread(Plane like, Plane grid, IEnumerable<(int Cell, Vector3 Value, float Weight)> samples)
    {
        var weights = new Plane(grid.Width, grid.Height);
        LogImage sums = PixelVectors.Build(grid, _ => Vector3.Zero);
        foreach ((int cell, Vector3 value, float weight) in samples)
        {
            sums.Set(cell, sums.At(cell) + (weight * value));
            weights.Data[cell] += weight;
        }

        weights = Blur.Gaussian(weights, Smoothing);
        LogImage filled = LogImage.From(channel => Blur.Gaussian(sums[channel], Smoothing).Combine(weights, (sum, weight) => sum / (weight + 0.02f)))
            .FilledFrom(weights.Map(weight => MathF.Min(3 * weight, 1)));
        return filled.Resized(like.Width, like.Height);
    }
}

using System.Numerics;
using System.Numerics.Tensors;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// Finds the sky: a smooth, bright or blue part of the scene that reaches the top of the canvas and whose colour does
/// not follow the light on the ground. The last test tells it from a wall or a snowfield. Sky seen only through gaps is missed.
/// </summary>
internal static class SkyDetection
{
    /// <summary>In log light between neighbouring cells. Clouds and noise cancel in the median of a sky's slopes, and leave less; ground seldom does.</summary>
    private const float Roughest = 0.045f;

    /// <summary>In log light above the ground's median, counting blueness as brightness.</summary>
    private const float LeastGlow = 0.35f;

    /// <summary>Of the height. A sky begins within this much of the top, which leaves room for a banner.</summary>
    private const float TopBand = 0.12f;

    /// <summary>Of the canvas. Smaller patches are roofs.</summary>
    private const float LeastShare = 0.01f;

    /// <summary>In log light. A surface's colour follows the ground's light more closely than this in most frames.</summary>
    private const float LeastIndependence = 0.06f;

    /// <summary>In log warmth below the ground's. So blue a part is sky even if it follows the ground's light, as it does in a run of clear days.</summary>
    private const float PlainBlue = 1;

    /// <summary>In cells.</summary>
    private const int Rim = 2;

    /// <summary>In cells: the blur that takes the noise off a frame.</summary>
    private const float Grain = 0.8f;

    /// <summary>1 in the cells of sky, with whatever is printed over it, and 0 elsewhere.</summary>
    public static Plane Find(Opponent scene, IReadOnlyList<SampleCells> frames)
    {
        int width = scene.Brightness.Width, height = scene.Brightness.Height;
        Plane lowerHalf = Plane.From(width, height, (_, y) => 2 * y >= height - 1 ? 1 : 0);
        Vector3 ground = ColourVectors.Median(Probe.Of(scene, null, lowerHalf, SampleCells.ProbeCells));
        Plane roughness = Roughness(frames);
        Plane open = Plane.From(width, height, (x, y) =>
            roughness[x, y] < Roughest && scene.Brightness[x, y] - ground.X + MathF.Max(ground.Y - scene.Warmth[x, y], 0) > LeastGlow ? 1 : 0);

        // Opening cuts the thin bridges by which a sky would leak into pale buildings.
        Morphology.Erode(open, open, 1);
        Plane sky = Connected(open, 1, (_, y) => y <= TopBand * height);
        Morphology.Dilate(sky, sky, 1);
        bool isBlue = ground.Y - ColourVectors.Median(Probe.Of(scene, null, sky, SampleCells.ProbeCells)).Y > PlainBlue;
        if (sky.Pixels.Count(1f) < LeastShare * sky.Area || (!isBlue && Independence(scene, frames, sky) < LeastIndependence))
        {
            return new(width, height);
        }

        // The rim of the canvas, which few frames cover, is rough; it must not join the ground to what is printed on the sky.
        Plane closed = sky.Clone();
        Morphology.Dilate(closed, closed, Rim);
        Plane below = Connected(closed, 0, (_, y) => y == height - 1);
        Morphology.Dilate(below, below, Rim + 1);
        return Plane.From(width, height, (x, y) => MathF.Max(sky[x, y], 1 - below[x, y]));
    }

    /// <summary>The size of the slopes that the frames have in common.</summary>
    private static Plane Roughness(IReadOnlyList<SampleCells> frames)
    {
        using var workspace = new Workspace();
        Plane slopes = workspace.PlaneLike(frames[0].Seen), smooth = workspace.PlaneLike(slopes);
        Plane Common(int next) => SampleMedian.Of(frames, n =>
        {
            Blur.Gaussian(frames[n].Logs.Brightness, smooth, Grain);
            int length = Math.Max(slopes.Area - next, 0);
            TensorPrimitives.Subtract(smooth.Pixels[^length..], smooth.Pixels[..length], slopes.Pixels[..length]);
            slopes.Pixels[length..].Clear();
            return (slopes, 0);
        });

        Plane across = Common(1), down = Common(slopes.Width);
        return Plane.From(across.Width, across.Height, (x, y) => MathF.Abs(x + 1 < across.Width ? across[x, y] : 0) + MathF.Abs(down[x, y]));
    }

    /// <summary>How far the region's light is from the ground's, in the typical cell of the typical frame.</summary>
    private static float Independence(Opponent scene, IReadOnlyList<SampleCells> frames, Plane region)
    {
        using var workspace = new Workspace();
        Plane inside = workspace.PlaneLike(region), outside = workspace.PlaneLike(region);
        var distances = new float[frames.Count];
        for (int n = 0; n < frames.Count; n++)
        {
            TensorPrimitives.Multiply(frames[n].Seen.Pixels, region.Pixels, inside.Pixels);
            TensorPrimitives.Subtract(frames[n].Seen.Pixels, inside.Pixels, outside.Pixels);
            Vector3 sun = frames[n].Lights(scene, outside).Sun;
            Vector3[] cells = Probe.Of(frames[n].Logs, scene, inside, SampleCells.ProbeCells);

            // Brightness counts for less, since even on the ground it varies across a frame.
            distances[n] = Quantile.Median(Array.ConvertAll(cells, cell => ((cell - sun) * new Vector3(0.4f, 1, 1)).Length()));
        }

        return Quantile.Median(distances);
    }

    /// <summary>Marks the cells of one value that are connected to such a cell where the flood may start.</summary>
    private static Plane Connected(Plane cells, float value, Func<int, int, bool> startsAt) => Flood.Spread(
        Plane.From(cells.Width, cells.Height, (x, y) => cells[x, y] == value && startsAt(x, y) ? 1 : 0), (_, to) => cells.Data[to] == value);
}

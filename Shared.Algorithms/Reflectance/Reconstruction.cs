using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>A subsequence's reflectance: the image whose gradients are nearest the medians of its frames' gradients.</summary>
internal static class Reconstruction
{
    /// <summary>The floor under linear light in a level, which keeps black pixels from ruling the mean of the logarithm.</summary>
    public const float LevelFloor = 0.003f;

    /// <summary>In cells of the anchor. Structure wider than this comes from the anchor, and finer from the gradients.</summary>
    private const float AnchorReach = 1.5f;

    /// <summary>The weight of an anchor on that grid in the screened Poisson solve.</summary>
    public static float Screen(Grid grid) => 1 / MathF.Pow(AnchorReach * grid.Step, 2);

    /// <param name="anchor">On the sample's grid; without it the result is plain Weiss.</param>
    /// <param name="level">The mean of ln(linear + <see cref="LevelFloor"/>) that each channel is to have.</param>
    /// <param name="rgb">Receives interleaved 16-bit sRGB.</param>
    public static void Solve(FrameSample sample, Opponent? anchor, Vector3 level, ushort[] rgb, Cores cores)
    {
        Grid grid = sample.Grid;
        using var workspace = new Workspace();
        Plane across = workspace.Plane(grid.CanvasWidth, grid.CanvasHeight), down = workspace.PlaneLike(across);
        Plane logs = anchor is null ? across : workspace.PlaneLike(across), cells = grid.Plane(workspace);
        Plane[]? outliers = anchor is null ? null : LightAnchor.Outliers(sample.Cells, anchor, workspace);
        for (int c = 0; c < 3; c++)
        {
            MedianGradients.Of(sample, outliers, c, across, down, cores);
            if (anchor is null)
            {
                Poisson.Solve(across, down, logs, cores);
            }
            else
            {
                anchor.Channel(c, cells);
                Enlarger.Enlarge(grid, cells, logs);
                Poisson.SolveScreened(across, down, logs, Screen(grid), logs, cores);
            }

            Encode(logs, OffsetTo(level[c], logs), rgb, c);
        }
    }

    /// <summary>What to add to a channel's logs to give it a level, by fixed-point iteration on some thousands of pixels.</summary>
    private static float OffsetTo(float level, Plane logs)
    {
        // A prime step visits every column.
        const int Step = 499, Rounds = 12;
        int step = logs.Area > 100 * Step ? Step : 1;
        float[] values = [.. Enumerable.Range(0, logs.Area / step).Select(i => logs.Data[i * step])];
        float offset = level - values.Average();
        for (int round = 0; round < Rounds; round++)
        {
            offset += level - values.Average(value => MathF.Log(MathF.Exp(value + offset) + LevelFloor));
        }

        return offset;
    }

    [MethodImpl(Kernel)]
    private static void Encode(Plane logs, float offset, ushort[] rgb, int channel)
    {
        for (int i = 0; i < logs.Area; i += Count)
        {
            logs.Put(i, Vector.AsVectorSingle(Vector.ConvertToInt32Native((Clamp(PowerCode.FromLog(Clamp(logs.At(i) + All(offset), -20, 1)), 0, 255) * 257) + All(0.5f))));
        }

        Span<int> codes = System.Runtime.InteropServices.MemoryMarshal.Cast<float, int>(logs.Pixels);
        for (int i = 0; i < codes.Length; i++)
        {
            rgb[(3 * i) + channel] = (ushort)codes[i];
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>A subsequence's reflectance: the image whose gradients are nearest the medians of its frames' gradients.</summary>
internal static class Reconstruction
{
    /// <summary>In cells of the anchor. Structure wider than this comes from the anchor, and finer from the gradients.</summary>
    private const float AnchorReach = 1.5f;

    /// <summary>In brightness, warmth and tint: as far as exposure and daylight can explain a difference in level.</summary>
    private static readonly Vector3 LargestCorrection = new(0.7f, 0.3f, 0.02f);

    /// <summary>The weight of an anchor on that grid in the screened Poisson solve.</summary>
    public static float Screen(Grid grid) => 1 / MathF.Pow(AnchorReach * grid.Step, 2);

    /// <param name="anchor">On the sample's grid; without it the result is plain Weiss.</param>
    /// <param name="level">The <see cref="FrameLevel"/> that it is to have, as far as light can explain it.</param>
    /// <param name="rgb">Receives interleaved 16-bit sRGB.</param>
    public static void Solve(FrameSample sample, ScreenedSample screened, Opponent? anchor, Vector3 level, ushort[] rgb, Cores cores)
    {
        Grid grid = sample.Grid;
        using var workspace = new Workspace();
        Plane across = workspace.Plane(grid.CanvasWidth, grid.CanvasHeight), down = workspace.PlaneLike(across);
        Plane logs = anchor is null ? across : workspace.PlaneLike(across), cells = grid.Plane(workspace);
        var series = new SampleLogs(sample, PassedOver(sample, screened, anchor, workspace));
        level = anchor is null ? level : NearOwn(level, anchor, cells);
        for (int c = 0; c < 3; c++)
        {
            MedianGradients.Of(series, c, across, down, cores);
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

    /// <summary>For each frame of the sample, 1 in the cells whose gradients do not count.</summary>
    [MethodImpl(Kernel)]
    private static Plane[] PassedOver(FrameSample sample, ScreenedSample screened, Opponent? anchor, Workspace workspace)
    {
        Plane everywhere = sample.Grid.Plane(workspace);
        everywhere.Pixels.Fill(1);
        Plane[] passedOver = [.. Enumerable.Repeat(everywhere, sample.Count)];
        Plane[]? outliers = anchor is null ? null : LightAnchor.Outliers(screened.Frames, anchor, workspace);
        foreach ((int n, (_, Plane seen, Plane counts)) in screened.Frames.Index())
        {
            // The frame's own edge is left to its coverage, which is exact to the pixel.
            Plane cells = passedOver[screened.Indexes[n]] = sample.Grid.Plane(workspace);
            cells.Pixels.Fill(1);
            sample.Overlay.Strike(sample.Footprints[screened.Indexes[n]], sample.Grid, cells);
            for (int i = 0; i < cells.Area; i += Count)
            {
                cells.Put(i, Max(Max(All(1) - cells.At(i), seen.At(i) - counts.At(i)), outliers is null ? default : outliers[n].At(i)));
            }
        }

        return passedOver;
    }

    /// <summary>A level is a mean over the scene, and so takes snow for white light; the anchor's own level keeps that in bounds.</summary>
    private static Vector3 NearOwn(Vector3 level, Opponent anchor, Plane cells)
    {
        Vector3 own = default;
        for (int c = 0; c < 3; c++)
        {
            anchor.Channel(c, cells);
            own[c] = LevelOf(Some(cells), 0);
        }

        return own + Opponent.ToRgb(Vector3.Clamp(Opponent.FromRgb(level - own), -LargestCorrection, LargestCorrection));
    }

    /// <summary>What to add to a channel's logs to give it a level, by fixed-point iteration.</summary>
    private static float OffsetTo(float level, Plane logs)
    {
        const int Rounds = 8;
        float[] values = Some(logs);
        float offset = level - values.Average();
        for (int round = 0; round < Rounds; round++)
        {
            offset += level - LevelOf(values, offset);
        }

        return offset;
    }

    /// <summary>Some thousands of the pixels, at an odd step that wanders across the columns.</summary>
    private static float[] Some(Plane logs)
    {
        int step = (logs.Area / 4000) | 1;
        while (BigInteger.GreatestCommonDivisor(step, logs.Width) > 1)
        {
            step += 2;
        }

        return [.. Enumerable.Range(0, (logs.Area + step - 1) / step).Select(i => logs.Data[i * step])];
    }

    private static float LevelOf(float[] logs, float offset) => logs.Average(log => MathF.Log(MathF.Exp(log + offset) + FrameLevel.Floor));

    [MethodImpl(Kernel)]
    private static void Encode(Plane logs, float offset, ushort[] rgb, int channel)
    {
        for (int i = 0; i < logs.Area; i += Count)
        {
            Vector<float> code = Clamp(PowerCode.FromLog(Clamp(logs.At(i) + All(offset), -20, 1)), 0, 255);
            logs.Put(i, Vector.AsVectorSingle(Vector.ConvertToInt32Native(MulAdd(code, All(257), All(0.5f)))));
        }

        Span<int> codes = MemoryMarshal.Cast<float, int>(logs.Pixels);
        for (int i = 0; i < codes.Length; i++)
        {
            rgb[(3 * i) + channel] = (ushort)codes[i];
        }
    }
}

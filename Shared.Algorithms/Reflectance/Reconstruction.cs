using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// A subsequence's reflectance R: the log image that minimises |∇R − g|² + λ|R − A|², where g is the median over time of the frames'
/// log gradients (Weiss 2001, "Deriving intrinsic images from image sequences") and A is the <see cref="LightAnchor"/>. That is the
/// screened Poisson equation (λ − ∇²)R = λA − ∇·g (Bhat et al. 2008).
/// </summary>
internal static class Reconstruction
{
    /// <summary>In cells of the anchor. Structure wider than this comes from the anchor, and finer from the gradients.</summary>
    private const float AnchorReach = 1.5f;

    private const int RowsPerStrip = 64;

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
        Plane logs = workspace.Plane(grid.CanvasWidth, grid.CanvasHeight), cells = grid.Plane(workspace);
        var series = new SampleLogs(sample, PassedOver(sample, screened, anchor, workspace));
        level = anchor is null ? level : NearOwn(level, anchor, cells);
        for (int c = 0; c < 3; c++)
        {
            cells.Pixels.Clear();
            anchor?.Channel(c, cells);
            Enlarger.Enlarge(grid, cells, logs);
            float screen = anchor is null ? 0 : Screen(grid);
            PutRightSide(series, c, screen, logs, cores);
            Poisson.InvertLaplacian(logs, screen, cores);
            float offset = OffsetTo(level[c], logs);
            cores.ForStrips(logs.Height, RowsPerStrip, (top, bottom) => Encode(logs, top, bottom, offset, rgb, c));
        }
    }

    /// <summary>
    /// Turns the enlarged anchor into the right side of Poisson's equation, in place, so that the gradients never need planes of their own.
    /// </summary>
    private static void PutRightSide(SampleLogs series, int channel, float screen, Plane plane, Cores cores)
    {
        const int Rows = MedianGradients.RowsPerStrip;
        using var workspace = new Workspace();

        // For each strip, the steps down from its latest row, which belong to the next row too.
        Plane carried = workspace.Plane(plane.Width, (plane.Height + Rows - 1) / Rows);
        carried.Pixels.Clear();
        MedianGradients.Of(
            series, channel, plane.Width, plane.Height, (y, across, down) => Diverge(across, down, screen, carried.Row(y / Rows), plane.Row(y)), cores);
        for (int y = Rows; y < plane.Height; y += Rows)
        {
            Spans.AddTo(plane.Row(y), carried.Row((y / Rows) - 1));
        }
    }

    [MethodImpl(Kernel)]
    private static void Diverge(ReadOnlySpan<float> across, ReadOnlySpan<float> down, float screen, Span<float> above, Span<float> row)
    {
        float left = 0;
        for (int x = 0; x < row.Length; x++)
        {
            row[x] = (screen * row[x]) + left - across[x] + above[x] - down[x];
            (left, above[x]) = (across[x], down[x]);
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
    private static void Encode(Plane logs, int top, int bottom, float offset, ushort[] rgb, int channel)
    {
        using var workspace = new Workspace();
        int[] codes = workspace.Array<int>(logs.Width);
        for (int start = top * logs.Width; start < bottom * logs.Width; start += logs.Width)
        {
            for (int x = 0; x < logs.Width; x += Count)
            {
                Vector<float> code = Clamp(PowerCode.FromLog(Clamp(logs.At(start + x) + All(offset), -20, 1)), 0, 255);
                codes.Put(x, Vector.ConvertToInt32Native(MulAdd(code, All(257), All(0.5f))));
            }

            for (int x = 0; x < logs.Width; x++)
            {
                rgb[(3 * (start + x)) + channel] = (ushort)codes[x];
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>Grades a frame and takes its light out, at full resolution and in one pass. Each pixel is the frame's own, times a gain.</summary>
internal static class Relighting
{
    /// <summary>A code. Above it a fade's gain dies away towards white, so that a clipped sky stays white.</summary>
    private const float FadeShoulder = 150;

    /// <param name="tone">Log gains on the tone grid that the result gets on top, or null.</param>
    [MethodImpl(Kernel)]
    public static Raster Clean(CanvasFrame frame, Print print, Backdrop backdrop, Illumination light, LogImage? tone)
    {
        using var workspace = new Workspace();
        Grid grid = backdrop.Grid;
        int width = frame.Width;
        var columns = new Enlarger.Columns(grid, workspace);
        Enlarger leeway = new(columns, Gains(light.Rim, 1, workspace), workspace);
        Enlarger[] gains = [.. Enumerable.Range(0, 3).Select(c => new Enlarger(columns, Gains(light.Light.Channel(c, workspace), -1, workspace), workspace))];
        Enlarger[]? tones = tone is null ? null : Tones(tone, grid, workspace);
        float[][] rows = [workspace.Array<float>(width), workspace.Array<float>(width), workspace.Array<float>(width)];
        byte[] printed = workspace.Array<byte>(width);

        var gaps = new Gaps(frame, print, backdrop, light, workspace);
        var clean = new Raster(width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            gaps.MoveTo(y);
            for (int c = 0; c < 3; c++)
            {
                (byte[] codes, int start) = print.Put(c, y, frame.Row(c, y), printed) ? (printed, 0) : (frame[c], y * width);
                Relight(codes, start, light.Frame.Grade.Curves[c], gains[c].MoveTo(y), rows[c], width);
            }

            FollowRims(rows, backdrop.Picture, y, leeway.MoveTo(y));
            for (int c = 0; c < 3; c++)
            {
                gaps.Fill(c, rows[c]);
                if (tones is not null)
                {
                    Fade(rows[c], tones[c].MoveTo(y), width);
                }

                print.DrawOpaque(c, y, rows[c]);
            }

            Interleaving.Join(rows[0], rows[1], rows[2], clean.Row(y));
        }

        return clean;
    }

    [MethodImpl(Kernel)]
    private static void Relight(byte[] codes, int start, ToneCurve curve, Enlarger.Row gain, float[] relit, int width)
    {
        Vector<float> offset = All(PowerCode.Offset);
        for (int x = 0; x < width; x += FourVectors.Count)
        {
            Prefetch(ref codes[0], start + x + (2 * width));
            FourVectors graded = curve.Apply(FourVectors.Of(codes.At(start + x)));
            relit.Put(x, MulAdd(graded.A + offset, gain.At(x), -offset));
            relit.Put(x + Count, MulAdd(graded.B + offset, gain.At(x + Count), -offset));
            relit.Put(x + (2 * Count), MulAdd(graded.C + offset, gain.At(x + (2 * Count)), -offset));
            relit.Put(x + (3 * Count), MulAdd(graded.D + offset, gain.At(x + (3 * Count)), -offset));
        }
    }

    /// <summary>In place. On a rim, a pixel's gain follows the reflectance, but only within the range that the cells around it have.</summary>
    /// <param name="leeway">The factor by which it may. Off the rims, which is nearly everywhere, that is 1.</param>
    [MethodImpl(Kernel)]
    private static void FollowRims(float[][] rows, CanvasFrame reflectance, int y, Enlarger.Row leeway)
    {
        (float[] red, float[] green, float[] blue, int width) = (rows[0], rows[1], rows[2], reflectance.Width);
        (byte[] usualRed, byte[] usualGreen, byte[] usualBlue) = (reflectance[0], reflectance[1], reflectance[2]);
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> most = Max(leeway.At(x), All(1));
            if (most != All(1))
            {
                Vector<float> least = All(1) / most;
                Follow(red, x, usualRed, (y * width) + x, width, least, most);
                Follow(green, x, usualGreen, (y * width) + x, width, least, most);
                Follow(blue, x, usualBlue, (y * width) + x, width, least, most);
            }
        }

        [MethodImpl(Inline)]
        static void Follow(float[] codes, int x, byte[] usual, int at, int width, Vector<float> least, Vector<float> most)
        {
            Prefetch(ref usual[0], at + (2 * width));
            Vector<float> offset = All(PowerCode.Offset), relit = codes.At(x) + offset;
            codes.Put(x, Min(Max(usual.FloatsAt(at) + offset, relit * least), relit * most) - offset);
        }
    }

    [MethodImpl(Kernel)]
    private static void Fade(float[] codes, Enlarger.Row gain, int width)
    {
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> glare = Ramp(codes.At(x), FadeShoulder, 255);
            codes.Put(x, MulAdd(codes.At(x) + All(PowerCode.Offset), Mix(gain.At(x), All(1), glare * glare), All(-PowerCode.Offset)));
        }
    }

    /// <summary>The factors on codes that add, or with a sign of -1 subtract, these logs.</summary>
    [MethodImpl(Kernel)]
    private static Plane Gains(Plane logs, float sign, Workspace workspace)
    {
        Plane gains = workspace.PlaneLike(logs);
        for (int i = 0; i < gains.Area; i += Count)
        {
            gains.Put(i, PowerCode.Gain(logs.At(i) * sign));
        }

        return gains;
    }

    private static Enlarger[] Tones(LogImage tone, Grid grid, Workspace workspace)
    {
        var columns = new Enlarger.Columns(SampleStatistics.ToneGrid(Grid.For(grid.CanvasWidth, grid.CanvasHeight).Coarser), workspace);
        return [.. Enumerable.Range(0, 3).Select(c => new Enlarger(columns, Gains(tone[c], 1, workspace), workspace))];
    }
}

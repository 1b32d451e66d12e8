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
        float[] least = workspace.Array<float>(width), most = workspace.Array<float>(width);

        var gaps = new Gaps(frame, print, backdrop, light, workspace);
        var clean = new Raster(width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            Spread(leeway.MoveTo(y), least, most, width);
            gaps.MoveTo(y);
            for (int c = 0; c < 3; c++)
            {
                Widen(frame[c], y * width, width, rows[c]);
                print.Draw(c, y, rows[c], onlyOpaque: false);
                light.Frame.Grade.Curves[c].Apply(rows[c], width);
                Relight(rows[c], backdrop.Picture[c], y * width, gains[c].MoveTo(y), least, most, width);
                gaps.Fill(c, rows[c]);
                if (tones is not null)
                {
                    Fade(rows[c], tones[c].MoveTo(y), width);
                }

                print.Draw(c, y, rows[c], onlyOpaque: true);
            }

            Interleaving.Join(rows[0], rows[1], rows[2], clean.Row(y));
        }

        return clean;
    }

    /// <summary>On a rim, a pixel's gain follows the reflectance, but only within the range that the cells around it have.</summary>
    [MethodImpl(Kernel)]
    private static void Relight(float[] codes, byte[] reflectance, int rowStart, Enlarger.Row gain, float[] least, float[] most, int width)
    {
        Vector<float> offset = All(PowerCode.Offset);
        for (int x = 0; x < width; x += Count)
        {
            Prefetch(ref reflectance[0], rowStart + x + (2 * width));
            Vector<float> relit = (codes.At(x) + offset) * gain.At(x);
            codes.Put(x, Min(Max(reflectance.FloatsAt(rowStart + x) + offset, relit * least.At(x)), relit * most.At(x)) - offset);
        }
    }

    /// <summary>The factors between which a row's pixels may follow the reflectance. Off the rims both are 1.</summary>
    [MethodImpl(Kernel)]
    private static void Spread(Enlarger.Row leeway, float[] least, float[] most, int width)
    {
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> factor = Max(leeway.At(x), All(1));
            least.Put(x, All(1) / factor);
            most.Put(x, factor);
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

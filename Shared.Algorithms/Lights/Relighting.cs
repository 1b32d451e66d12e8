using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>Takes a frame's illumination out of it, at full resolution and in one pass.</summary>
internal static class Relighting
{
    /// <summary>A code. Above it the sky's gain fades out towards white, so that the sun does not turn grey nor a cloud burn out.</summary>
    private const float SkyShoulder = 170;

    /// <param name="tone">Log gains on the tone grid that the result gets on top, or null.</param>
    [MethodImpl(Kernel)]
    public static Raster Clean(CanvasFrame frame, Backdrop backdrop, Illumination light, LogImage? tone)
    {
        using var workspace = new Workspace();
        Grid grid = backdrop.Grid;
        int width = frame.Width;
        var columns = new Enlarger.Columns(grid, workspace);
        Enlarger substitute = new(columns, light.Substitute, workspace);
        Enlarger[] gains = [.. Enumerable.Range(0, 3).Select(c => new Enlarger(columns, Gains(light.Gain, c, workspace), workspace))];
        Enlarger[]? tones = tone is null ? null : Tones(tone, grid, workspace);
        float[][] rows = [workspace.Array<float>(width), workspace.Array<float>(width), workspace.Array<float>(width)];
        float[] behind = workspace.Array<float>(width), sky = workspace.Array<float>(width), glare = workspace.Array<float>(width);
        Vector3 skyGains = Vector3.Exp(-Opponent.ToRgb(light.Sky) / PowerCode.Gamma);

        Border[] borders = [new(), new(), new()];
        var clean = new Raster(width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            Enlarger.Row share = substitute.MoveTo(y);
            bool hasSky = y < backdrop.Sky.Rows;
            if (hasSky)
            {
                Widen(backdrop.Sky.Pixels, y * width, width, sky);
                Widen(frame[1], y * width, width, glare);
            }

            for (int c = 0; c < 3; c++)
            {
                Widen(frame[c], y * width, width, rows[c]);
                Widen(backdrop.Picture[c], y * width, width, behind);
                Blend(rows[c], behind, gains[c].MoveTo(y), share, hasSky ? sky : null, glare, skyGains[c], width);
                borders[c].Fill(rows[c].AsSpan(0, width), behind, frame.Coverage[y], hasSky ? sky : null);
                if (tones is not null)
                {
                    Scale(rows[c], tones[c].MoveTo(y), width);
                }
            }

            Interleaving.Join(rows[0], rows[1], rows[2], clean.Row(y));
        }

        return clean;
    }

    [MethodImpl(Kernel)]
    private static void Blend(float[] codes, float[] behind, Enlarger.Row gain, Enlarger.Row share, float[]? sky, float[] green, float skyGain, int width)
    {
        Vector<float> offset = All(PowerCode.Offset);
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> code = codes.At(x);
            Vector<float> relit = Mix(MulAdd(code + offset, gain.At(x), -offset), behind.At(x), share.At(x));
            if (sky is not null)
            {
                Vector<float> glare = Ramp(green.At(x), SkyShoulder, 255);
                Vector<float> gainHere = Mix(All(skyGain), All(1), glare * glare);
                relit = Mix(relit, MulAdd(code + offset, gainHere, -offset), sky.At(x) * (1f / 255));
            }

            codes.Put(x, relit);
        }
    }

    [MethodImpl(Kernel)]
    private static void Scale(float[] codes, Enlarger.Row gain, int width)
    {
        for (int x = 0; x < width; x += Count)
        {
            codes.Put(x, MulAdd(codes.At(x) + All(PowerCode.Offset), gain.At(x), All(-PowerCode.Offset)));
        }
    }

    [MethodImpl(Kernel)]
    private static Plane Gains(Opponent light, int channel, Workspace workspace)
    {
        Plane gains = workspace.PlaneLike(light.Brightness);
        light.Channel(channel, gains);
        for (int i = 0; i < gains.Area; i += Count)
        {
            gains.Put(i, PowerCode.Gain(-gains.At(i)));
        }

        return gains;
    }

    private static Enlarger[] Tones(LogImage tone, Grid grid, Workspace workspace)
    {
        var columns = new Enlarger.Columns(SampleStatistics.ToneGrid(grid.Coarser), workspace);
        return [.. Enumerable.Range(0, 3).Select(c => new Enlarger(columns, tone[c].Map(log => MathF.Exp(log / PowerCode.Gamma)), workspace))];
    }
}

using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>Spreads the step in brightness at each join of a film, where a subsequence ends or time jumps, over the frames around it.</summary>
internal static class Joins
{
    /// <summary>Frames to either side: a third of a second.</summary>
    private const int Reach = 8;

    /// <summary>Of the usual time between two frames.</summary>
    private const int Gap = 4;

    /// <summary>In log codes. A larger step is the scene's own, such as snow.</summary>
    private const double LargestStep = 0.25;

    /// <summary>For each frame, the log of a gain on its codes.</summary>
    /// <param name="levelOf">A frame's mean code, or null if it cannot be read.</param>
    public static float[] Gains(IReadOnlyList<FinishedFrame> frames, Func<FinishedFrame, double?> levelOf)
    {
        TimeSpan?[] waits = [.. frames.Skip(1).Select((frame, i) => frame.Time?.Time - frames[i].Time?.Time)];
        TimeSpan? usual = waits.Order().ElementAtOrDefault(waits.Length / 2);
        var gains = new float[frames.Count];
        IEnumerable<int> joins = Enumerable.Range(1, waits.Length).Where(i => frames[i].Subsequence != frames[i - 1].Subsequence || waits[i - 1] > Gap * usual);
        foreach ((int join, double? ratio) in joins.InParallel(Reach, Cores.All, i => (i, levelOf(frames[i]) / levelOf(frames[i - 1]))))
        {
            double half = ratio is > 0 and < double.PositiveInfinity ? Math.Clamp(Math.Log(ratio.Value), -LargestStep, LargestStep) / 2 : 0;
            for (int i = Math.Max(join - Reach, 0); i < Math.Min(join + Reach, frames.Count); i++)
            {
                double distance = i - join + 0.5;
                gains[i] -= (float)(half * Math.Sign(distance) * (1 - (Math.Abs(distance) / Reach)));
            }
        }

        return gains;
    }

    public static double MeanCode(ReadOnlyMemory<byte> file)
    {
        using Raster small = FrameCodec.DecodeGrey(file, shrink: 8);
        return small.Pixels.ToArray().Average(code => code);
    }

    /// <summary>In place. The gain dies away towards white, so that a clipped sky stays white.</summary>
    public static void Apply(Raster picture, float logGain)
    {
        Span<byte> codes = stackalloc byte[256];
        for (int code = 0; code < codes.Length; code++)
        {
            codes[code] = (byte)Math.Clamp(MathF.Round(code * MathF.Exp(logGain * (1 - MathF.Pow(code / 255f, 6)))), 0, 255);
        }

        foreach (ref byte code in picture.Pixels)
        {
            code = codes[code];
        }
    }
}

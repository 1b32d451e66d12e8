using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>How the grey codes of a frame are spread. Shares run from 0 to 1.</summary>
/// <param name="Median">Of the picture between the margins.</param>
/// <param name="Low">The code that 2% of the picture between the margins lie below.</param>
/// <param name="High">The code that 5% of it lie above.</param>
/// <param name="Mode">The commonest code.</param>
/// <param name="NearMode">The share within two codes of the mode.</param>
/// <param name="Lettering">The share between the margins that stands out from the mode as writing would.</param>
/// <param name="Flat">The share of pixels that equal their neighbours to the right and below.</param>
/// <param name="Clipped">The share that is white; of the lowest third, if that is less.</param>
/// <param name="Smeared">The share of rows at the bottom that repeat the row above, if they begin abruptly.</param>
internal readonly record struct Tones(
    float Median, float Low, float High, float Mode, float NearMode, float Lettering, float Flat, float Clipped, float Smeared)
{
    /// <summary>Cameras' curves and JPEG leave clipped areas a few codes under 255.</summary>
    private const int White = 247;

    private const int Black = 6;

    /// <summary>Mean difference in codes. Shade and snow clip to flat black and white too, but not along one row.</summary>
    private const float StraightCut = 25;

    /// <summary>Codes from the background; less would not be legible.</summary>
    private const int LetteringContrast = 50;

    /// <summary>Mean difference in codes. Noise alone keeps rows of a real scene further apart.</summary>
    private const float RepeatedRow = 0.1f;

    /// <summary>Mean difference in codes. Fog and sky fade into flatness; damage cuts off rows that have this much detail.</summary>
    private const float DetailedRow = 1.5f;

    [MethodImpl(Lanes.Kernel)]
    public static Tones Of(ReducedFrame frame)
    {
        int[] all = new int[256], inner = new int[256], lowest = new int[256];
        int flat = 0, step = frame.Width * frame.Height > 20_000 ? 3 : 1;
        for (int y = 0; y < frame.Height; y += step)
        {
            ReadOnlySpan<byte> row = frame.Row(y), below = frame.Row(Math.Min(y + 1, frame.Height - 1));
            int isInner = Margins.Contain(y, frame.Height) ? 0 : 1, isLowest = 3 * (y + step) > 2 * frame.Height ? 1 : 0;
            for (int x = 0; x < row.Length; x += step)
            {
                byte code = row[x];
                all[code]++;
                inner[code] += isInner;
                lowest[code] += isLowest;
                flat += ((code ^ below[x]) | (code ^ row[Math.Min(x + 1, row.Length - 1)])) == 0 ? 1 : 0;
            }
        }

        int mode = Array.IndexOf(all, all.Max());
        return new(
            CodeAt(inner, 0.5f),
            CodeAt(inner, 0.02f),
            CodeAt(inner, 0.95f),
            mode,
            Share(all, mode - 2, mode + 2),
            1 - Share(inner, mode - LetteringContrast, mode + LetteringContrast),
            (float)flat / all.Sum(),
            Math.Min(Share(all, White, 255), Share(lowest, White, 255)),
            SmearedShare(frame));
    }

    private static float Share(int[] counts, int first, int last) =>
        (float)counts[Math.Max(first, 0)..Math.Min(last + 1, 256)].Sum() / counts.Sum();

    private static int CodeAt(int[] counts, float share)
    {
        int code = 0;
        for (float left = (share * counts.Sum()) - counts[0]; left > 0; left -= counts[code])
        {
            code++;
        }

        return code;
    }

    /// <summary>A decoder that runs out of data fills the rest with one colour, or draws the last row down.</summary>
    private static float SmearedShare(ReducedFrame frame)
    {
        // A banner may have been printed over the damage.
        int end = frame.Height - Margins.Rows(frame.Height), y = end - 1;
        while (y > 0 && ChangeAt(frame, y) < RepeatedRow)
        {
            y--;
        }

        // The rows just above the damage share its JPEG blocks.
        const int BlockRows = 16;
        float needed = frame.Row(end - 1).ContainsAnyInRange((byte)Black, (byte)White) ? DetailedRow : StraightCut;
        bool abrupt = y < end - 2 && Enumerable.Range(0, Math.Min(y, BlockRows)).Any(above => ChangeAt(frame, y - above) >= needed);
        return abrupt ? 1 - ((float)y / frame.Height) : 0;
    }

    [MethodImpl(Lanes.Kernel)]
    private static float ChangeAt(ReducedFrame frame, int y)
    {
        ReadOnlySpan<byte> row = frame.Row(y), above = frame.Row(y - 1);
        int sum = 0;
        for (int x = 0; x < row.Length; x++)
        {
            sum += Math.Abs(row[x] - above[x]);
        }

        return (float)sum / row.Length;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// A frame's two lights as log gains on the reflectance, each (brightness, warmth, tint). Sunlit ground gets
/// <paramref name="Sun"/>, sky light included; cast shadows get <paramref name="Shade"/>. With no cast shadow they are equal.
/// </summary>
internal readonly record struct LightFit(Vector3 Sun, Vector3 Shade)
{
    /// <summary>In log light. Lights closer than this (a ratio of 1.4) are one light that falls unevenly.</summary>
    public const float LeastDepth = 0.35f;

    /// <summary>Of the cells. Fewer brighter ones are glints or vehicles, not a patch of sun.</summary>
    private const float LeastSunShare = 0.08f;

    /// <summary>Of the cells. Fewer darker ones do not prove that the sun casts shadows.</summary>
    private const float LeastShadeShare = 0.003f;

    private const int Bins = 256;
    private const float BinWidth = 0.03f;

    public float Depth => Sun.X - Shade.X;

    /// <summary>The shade's brightness over the sun's, in linear light. With one light, a half stands in.</summary>
    public float Ratio => Depth > 0 ? MathF.Exp(-Depth) : 0.5f;

    /// <summary>Fits the lights to cells of a frame's log difference from the reflectance, which it reorders.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static LightFit Of(Span<Vector3> cells)
    {
        Vector3 middle = ColourVectors.Median(cells);
        int brighter = Partition(cells, Split(cells, middle.X));
        Vector3 upper = ColourVectors.Median(cells[..brighter]), lower = ColourVectors.Median(cells[brighter..]);
        bool twoLights = brighter >= LeastSunShare * cells.Length && brighter < cells.Length && upper.X - lower.X >= 2 * LeastDepth;
        Vector3 sun = twoLights ? upper : middle;

        Span<Vector3> shaded = cells[Partition(cells, sun.X - MathF.Max(LeastDepth, twoLights ? (upper.X - lower.X) / 2 : 0))..];
        if (shaded.Length < MathF.Max(3, LeastShadeShare * cells.Length))
        {
            return new(sun, sun);
        }

        // Penumbrae lie between the lights, so the shade itself is the darker half of what is shaded.
        return new(sun, ColourVectors.Median(shaded[Partition(shaded, ColourVectors.Median(shaded).X + 1e-4f)..]));
    }

    /// <summary>Otsu's threshold on brightness.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static float Split(ReadOnlySpan<Vector3> cells, float middle)
    {
        Span<int> counts = stackalloc int[Bins];
        double total = 0;
        foreach (Vector3 cell in cells)
        {
            int bin = Math.Clamp((int)(((cell.X - middle) / BinWidth) + (Bins / 2)), 0, Bins - 1);
            counts[bin]++;
            total += bin;
        }

        (double best, int split, double below, double sum) = (0, Bins / 2, 0, 0);
        for (int bin = 0; bin < Bins - 1; bin++)
        {
            (below, sum) = (below + counts[bin], sum + ((double)bin * counts[bin]));
            double above = cells.Length - below, gap = ((total - sum) / above) - (sum / below);
            if (below > 0 && above > 0 && below * above * gap * gap > best)
            {
                (best, split) = (below * above * gap * gap, bin + 1);
            }
        }

        return middle + ((split - (Bins / 2)) * BinWidth);
    }

    /// <summary>Moves the cells that are at least so bright to the front, and counts them.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static int Partition(Span<Vector3> cells, float brightness)
    {
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i].X >= brightness)
            {
                (cells[count], cells[i]) = (cells[i], cells[count]);
                count++;
            }
        }

        return count;
    }
}

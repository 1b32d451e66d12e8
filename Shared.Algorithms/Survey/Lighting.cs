using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>The measures in which a night differs from a day, however the camera exposes it.</summary>
/// <param name="Lamps">How many nearly white spots have a halo.</param>
/// <param name="Top">The brightness of the upper part, where any sky is, in codes of its strongest channel: a deep blue sky is not dark.</param>
/// <param name="Colourfulness">The standard deviation of the colour differences, in codes. A tint alone gives nearly 0.</param>
/// <param name="Warmth">The mean of red minus blue, as a share of their sum.</param>
internal readonly record struct Lighting(float Lamps, float Top, float Colourfulness, float Warmth)
{
    /// <summary>The code that a lamp's core reaches even after the frame is reduced.</summary>
    private const byte LampCore = 215;

    /// <summary>Codes by which the surroundings of a lamp outshine the ring beyond them. Paint and glints have no halo.</summary>
    private const float Halo = 28;

    /// <summary>Codes by which a lamp outshines that ring in all directions but one, which tells it from an edge.</summary>
    private const float LampContrast = 70;

    /// <summary>In blocks.</summary>
    private const int RingRadius = 3;

    private static readonly (int X, int Y)[] Ring = [(3, 0), (2, 2), (0, 3), (-2, 2), (-3, 0), (-2, -2), (0, -3), (2, -2)];

    /// <param name="blocks">The frame's codes, averaged down to about 120 columns.</param>
    public static Lighting Of(Raster colour, ReducedFrame frame, Plane blocks)
    {
        (float colourfulness, float warmth) = ColourOf(colour);
        return new(CountLamps(frame, blocks), TopOf(colour), colourfulness, warmth);
    }

    /// <inheritdoc cref="Lighting" path="/param[@name='Top']"/>
    [MethodImpl(Lanes.Kernel)]
    public static float TopOf(Raster colour)
    {
        // The rest of the top quarter may be roofs and trees.
        const float Sky = 0.7f;
        const int Step = 5;
        List<float> codes = [];
        for (int first = Margins.Rows(colour.Height), y = first; y <= Math.Max(first, colour.Height / 4); y += Step)
        {
            Span<byte> row = colour.Row(y);
            for (int at = 0; at < row.Length; at += 3 * Step)
            {
                codes.Add(Math.Max(row[at], Math.Max(row[at + 1], row[at + 2])));
            }
        }

        return Quantile.Of(CollectionsMarshal.AsSpan(codes), Sky);
    }

    [MethodImpl(Lanes.Kernel)]
    private static (float Colourfulness, float Warmth) ColourOf(Raster colour)
    {
        const int Step = 5;
        double count = 0, green = 0, greens = 0, red = 0, reds = 0, blue = 0, blues = 0, redByGreen = 0, blueByGreen = 0;
        for (int y = Margins.Rows(colour.Height); !Margins.Contain(y, colour.Height); y += Step)
        {
            Span<byte> row = colour.Row(y);
            for (int at = 0; at < row.Length; at += 3 * Step)
            {
                int g = row[at + 1], r = row[at] - g, b = row[at + 2] - g;
                (count, green, greens) = (count + 1, green + g, greens + (g * g));
                (red, reds, redByGreen) = (red + r, reds + (r * r), redByGreen + (r * g));
                (blue, blues, blueByGreen) = (blue + b, blues + (b * b), blueByGreen + (b * g));
            }
        }

        // What brightness explains is a tint, as of an infrared picture, and not colour.
        double spread = greens - (green * green / count) + 1;
        double Unexplained(double sum, double squares, double byGreen) =>
            squares - (sum * sum / count) - (Math.Pow(byGreen - (sum * green / count), 2) / spread);
        double variance = (Unexplained(red, reds, redByGreen) + Unexplained(blue, blues, blueByGreen)) / count;
        return ((float)Math.Sqrt(Math.Max(variance, 0)), (float)((red - blue) / (red + blue + (2 * green) + count)));
    }

    [MethodImpl(Lanes.Kernel)]
    private static int CountLamps(ReducedFrame frame, Plane blocks)
    {
        using var workspace = new Workspace();
        Plane near = workspace.PlaneLike(blocks), brightest = workspace.PlaneLike(blocks);
        Blur.Box(blocks, near, 1);
        Morphology.Dilate(blocks, brightest, 1);
        int lamps = 0, margin = Math.Max(Margins.Rows(blocks.Height), RingRadius);
        for (int y = margin; y < blocks.Height - margin; y++)
        {
            for (int x = RingRadius; x < blocks.Width - RingRadius; x++)
            {
                // Of a clipped plateau, only one corner counts.
                float here = blocks[x, y];
                if (here < brightest[x, y] || here == blocks[x - 1, y] || here == blocks[x, y - 1])
                {
                    continue;
                }

                float core = CoreOf(frame, blocks, x, y), ring = 0;
                int bright = 0;
                foreach ((int dx, int dy) in Ring)
                {
                    ring += blocks[x + dx, y + dy] / Ring.Length;
                    bright += blocks[x + dx, y + dy] > core - LampContrast ? 1 : 0;
                }

                lamps += core >= LampCore && bright <= 1 && near[x, y] - ring > Halo ? 1 : 0;
            }
        }

        return lamps;
    }

    [MethodImpl(Lanes.Kernel)]
    private static byte CoreOf(ReducedFrame frame, Plane blocks, int column, int row)
    {
        byte core = 0;
        for (int y = row * frame.Height / blocks.Height; y < (row + 1) * frame.Height / blocks.Height; y++)
        {
            foreach (byte code in frame.Row(y)[(column * frame.Width / blocks.Width)..((column + 1) * frame.Width / blocks.Width)])
            {
                core = Math.Max(core, code);
            }
        }

        return core;
    }
}

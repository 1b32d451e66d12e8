using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// Finds what the camera prints on its frames: hard edges whose bright side keeps its place and its code while the scene's
/// edges change with the light or the shake. It finds nothing where the whole picture is that steady.
/// </summary>
internal static class OverlayDetection
{
    private const int Cell = 8;

    /// <summary>Codes across two pixels. Printing is made to be legible.</summary>
    public const int HardEdge = 36;

    /// <summary>Codes that JPEG and a translucent ground may add.</summary>
    private const int SameCode = 6;

    /// <summary>Of the other frames; the rest may have another clock, or no overlay.</summary>
    private const float SteadyFrames = 0.8f;

    /// <summary>Of a cell's hard edges.</summary>
    private const float SteadyEdges = 0.5f;

    /// <summary>Of the picture. A blown sky or a black border is steady too, but seldom this large.</summary>
    private const float SteadyPicture = 0.7f;

    private const int FewestEdges = 4;
    private const int FewestFrames = 3;

    /// <summary>
    /// Shares of the cells with hard edges, and of all cells. If more are steady, so is the scene; but the less of the
    /// picture they cover, the more of its edges they may be, as over a sky.
    /// </summary>
    private static readonly (float OfEdges, float OfPicture)[] LargestOverlays = [(0.4f, 1), (0.8f, 0.2f), (1, 0.05f)];

    /// <summary>A plane of the first frame's size: 1 on overlays, and 0 elsewhere.</summary>
    public static Plane Find(IReadOnlyList<ReducedFrame> frames)
    {
        ReducedFrame first = frames[0];
        byte[][] others = [.. frames.Skip(1).Where(frame => frame.Width == first.Width && frame.Height == first.Height).Select(frame => frame.Codes)];
        var mask = new Plane(first.Width, first.Height);
        if (others.Length + 1 < FewestFrames)
        {
            return mask;
        }

        List<(int Left, int Top)> steady = [];
        int edged = 0;
        for (int top = 0; top < first.Height; top += Cell)
        {
            for (int left = 0; left < first.Width; left += Cell)
            {
                (int edges, int unchanged) = CountEdges(first, others, left, top);
                edged += edges >= FewestEdges ? 1 : 0;
                if (edges >= FewestEdges && unchanged >= SteadyEdges * edges)
                {
                    steady.Add((left, top));
                }
            }
        }

        float ofEdges = (float)steady.Count / Math.Max(edged, 1), ofPicture = (float)steady.Count * Cell * Cell / mask.Area;
        if (Array.Exists(LargestOverlays, largest => ofEdges <= largest.OfEdges && ofPicture <= largest.OfPicture))
        {
            // Under lamps that never change, all that stands still keeps its pixel values, and only its place can tell an overlay.
            bool isLightSteady = ShareUnchanged(first, others) >= SteadyPicture;
            steady.FindAll(cell => !isLightSteady || Margins.Contain(cell.Top + (Cell / 2), first.Height)).ForEach(cell => Mark(mask, cell.Left, cell.Top));
        }

        return mask;
    }

    /// <summary>Whether nearly all of a pixel's codes, which this reorders, are the same.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static bool IsSteady(Span<float> codes)
    {
        float usual = Quantile.Median(codes);
        int same = 0;
        foreach (float code in codes)
        {
            same += MathF.Abs(code - usual) <= SameCode ? 1 : 0;
        }

        return same >= SteadyFrames * codes.Length;
    }

    private static float ShareUnchanged(ReducedFrame frame, byte[][] others)
    {
        const int Stride = 97;
        int[] places = [.. Enumerable.Range(0, (frame.Width * frame.Height / Stride) + 1).Select(i => Math.Min(i * Stride, (frame.Width * frame.Height) - 1))];
        return (float)places.Count(at => others.Count(other => Math.Abs(other[at] - frame.Codes[at]) <= SameCode) >= SteadyFrames * others.Length) / places.Length;
    }

    /// <summary>Writing runs sideways, so the cells to the left and right go too: they may hold digits that change.</summary>
    private static void Mark(Plane mask, int left, int top)
    {
        for (int y = top; y < Math.Min(top + Cell, mask.Height); y++)
        {
            mask.Row(y)[Math.Max(left - Cell, 0)..Math.Min(left + (2 * Cell), mask.Width)].Fill(1);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private static (int Edges, int Unchanged) CountEdges(ReducedFrame frame, byte[][] others, int left, int top)
    {
        (byte[] codes, int width, int edges, int unchanged) = (frame.Codes, frame.Width, 0, 0);
        for (int y = top; y < Math.Min(top + Cell, frame.Height); y++)
        {
            int above = Math.Max(y - 2, 0) * width, below = Math.Min(y + 2, frame.Height - 1) * width;
            for (int x = Math.Max(left, 2); x < Math.Min(left + Cell, width - 2); x++)
            {
                int at = (y * width) + x, code = codes[at];
                if (code - Math.Min(Math.Min(codes[at - 2], codes[at + 2]), Math.Min(codes[above + x], codes[below + x])) < HardEdge)
                {
                    continue;
                }

                int same = 0;
                foreach (byte[] other in others)
                {
                    same += Math.Abs(other[at] - code) <= SameCode ? 1 : 0;
                }

                edges++;
                unchanged += same >= SteadyFrames * others.Length ? 1 : 0;
            }
        }

        return (edges, unchanged);
    }
}

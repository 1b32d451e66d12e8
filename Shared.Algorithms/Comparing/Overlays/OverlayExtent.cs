using System.Drawing;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// Grows what <see cref="OverlayDetection"/> marks into boxes that hold a whole clock or logo with its plate or bar. Only writing
/// near the top or the bottom counts: elsewhere a mistake would stop a part of the scene from being aligned.
/// </summary>
internal sealed class OverlayExtent
{
    /// <summary>Of the height, from the top or the bottom: where print must begin, and where it must have ended.</summary>
    private const float Nearest = 0.1f, Furthest = 0.25f;

    /// <summary>In pixels: the gap between words, how far a plate may reach above and below its writing, and the margin for a glow.</summary>
    private const int Gap = 8, Plate = 10, Margin = 1;

    /// <summary>Pixels of steady, thin strokes. A skyline against a clipped sky is steady too, but has none.</summary>
    private const int FewestStrokes = 12;

    /// <summary>Of a line of pixels: the share that is steady in a plate, and the share that steps at the edge of a translucent bar.</summary>
    private const float Solid = 0.85f, Stepping = 0.7f;

    /// <summary>Of the darker side's mean code.</summary>
    private const float BarStep = 0.08f;

    /// <summary>Of the width: how far digits that change may run on beyond the steady writing.</summary>
    private const float LongestClock = 0.3f;

    /// <summary>In pixels, the widest space within one line; and the share of the frames that have a stroke where digits change, and at its end.</summary>
    private const int Space = 16;
    private const float Inked = 0.7f, SeldomInked = 0.1f;

    /// <summary>Of the middle of the picture.</summary>
    private const float MostlySteady = 0.3f;

    /// <summary>A code. What is steadily brighter is more often a clipped sky than a plate.</summary>
    private const float Clipped = 245;

    private readonly IReadOnlyList<ReducedFrame> frames;
    private readonly Plane marks, mean, steady;

    /// <param name="frames">Of one size.</param>
    [MethodImpl(Lanes.Kernel)]
    public OverlayExtent(IReadOnlyList<ReducedFrame> frames)
    {
        this.frames = frames;
        marks = OverlayDetection.Find(frames).Or(OverlayDetection.Find([.. frames.Reverse()]));
        (mean, steady) = (new(marks.Width, marks.Height), new(marks.Width, marks.Height));
        byte[][] pictures = [.. frames.Select(frame => frame.Codes)];
        var codes = new float[pictures.Length];
        for (int i = 0, area = marks.Pixels.Contains(1) ? marks.Area : 0; i < area; i++)
        {
            float sum = 0;
            for (int n = 0; n < codes.Length; n++)
            {
                sum += codes[n] = pictures[n][i];
            }

            mean.Data[i] = sum / codes.Length;
            steady.Data[i] = OverlayDetection.IsSteady(codes) ? 1 : 0;
        }

        Solids = steady.Combine(mean, (isSteady, code) => code < Clipped ? isSteady : 0);
    }

    /// <summary>1 where nearly all frames have the same code, and that is not white.</summary>
    private Plane Solids { get; }

    /// <summary>The <see cref="Solids"/> that an edge parts from the scene. A clear sky can be as steady, but runs on smoothly out of the boxes.</summary>
    public Plane Plates(Rectangle[] boxes)
    {
        // In pixel values: the largest step within a smooth area, and a plate so dark that it may pass into a dark scene with none.
        const float Smooth = 2, Dark = 40;
        Plane scene = Plane.From(marks.Width, marks.Height, (x, y) => Array.Exists(boxes, box => box.Contains(x, y)) ? 0 : 1);
        Flood.Spread(scene, (from, to) => mean.Data[to] > Dark && MathF.Abs(mean.Data[to] - mean.Data[from]) <= Smooth);
        return Solids.Combine(scene, (solid, isScene) => solid * (1 - isScene));
    }

    /// <summary>No two overlap.</summary>
    public List<Rectangle> Boxes()
    {
        // In a still picture under a steady light, nothing tells print from scene.
        Span<float> middle = Solids.Pixels[(int)(Furthest * marks.Area)..(int)((1 - Furthest) * marks.Area)];
        if (middle.Count(1f) > MostlySteady * middle.Length)
        {
            return [];
        }

        List<Rectangle> lines = [];
        for (int y = 0; y < marks.Height; y++)
        {
            for (int x = 0; x < marks.Width && FromEdge(y) < Furthest * marks.Height; x++)
            {
                int start = x;
                x += marks.Row(y)[x..].IndexOf(0f) is >= 0 and int run ? run : marks.Width - x;
                lines.AddRange(x > start ? [Rectangle.FromLTRB(start - Gap, y, x + Gap, y + 2)] : []);
            }
        }

        return Merged([.. Merged(lines).Select(Within).Where(IsWriting).Select(Grown)]);
    }

    private static List<Rectangle> Merged(List<Rectangle> boxes)
    {
        List<Rectangle> merged = [];
        foreach (Rectangle box in boxes)
        {
            Rectangle whole = box;
            for (int other; (other = merged.FindIndex(whole.IntersectsWith)) >= 0; merged.RemoveAt(other))
            {
                whole = Rectangle.Union(whole, merged[other]);
            }

            merged.Add(whole);
        }

        return merged;
    }

    private int FromEdge(int y) => Math.Min(y, marks.Height - 1 - y);

    private Rectangle Within(Rectangle box) => Rectangle.Intersect(box, new(0, 0, marks.Width, marks.Height));

    private bool IsWriting(Rectangle box) =>
        Strokes(box) >= FewestStrokes && Math.Min(FromEdge(box.Top), FromEdge(box.Bottom - 1)) <= Nearest * marks.Height
        && Math.Max(FromEdge(box.Top), FromEdge(box.Bottom - 1)) < (Furthest * marks.Height) - 2;

    /// <summary>Counts the pixels that are steady, and brighter or darker than those on both sides.</summary>
    private int Strokes(Rectangle box) =>
        Enumerable.Range(box.Top, box.Height).Sum(y => Enumerable.Range(box.Left, box.Width).Count(x => IsThin(x, y) && steady[x, y] > 0));

    /// <summary>Whether a pixel of the mean picture is brighter or darker than those on both sides.</summary>
    private bool IsThin(int x, int y)
    {
        if (x < 2 || x >= mean.Width - 2)
        {
            return false;
        }

        float left = mean[x, y] - mean[x - 2, y], right = mean[x, y] - mean[x + 2, y];
        return left * right > 0 && MathF.Min(MathF.Abs(left), MathF.Abs(right)) >= OverlayDetection.HardEdge / 2;
    }

    private Rectangle Grown(Rectangle writing)
    {
        bool IsSolid(int left, int top, int right, int bottom)
        {
            Rectangle line = Within(Rectangle.FromLTRB(left, top, right, bottom));
            int solid = Enumerable.Range(line.Top, line.Height).Sum(y => Solids.Row(y)[line.Left..line.Right].Count(1f));
            return solid > 0 && solid >= Solid * line.Width * line.Height;
        }

        (int left, int top, int right, int bottom) = (writing.Left, writing.Top, writing.Right, writing.Bottom);
        bool CrossesPlate(int y) => Enumerable.Range(left, Math.Max(right - left - Space, 0)).Any(x => IsSolid(x, y, x + Space, y + 1));
        bool CrossesWriting(int y) => y >= 0 && y < marks.Height && Enumerable.Range(left, right - left).Count(x => IsThin(x, y)) >= FewestStrokes / 2;

        // A line on a translucent plate is not steady, and a box that ended within it would cut its letters in two.
        while (top > writing.Top - Plate && (CrossesPlate(top - 1) || CrossesWriting(top - 1)))
        {
            top--;
        }

        while (bottom < Math.Min(writing.Bottom + Plate, marks.Height) && (CrossesPlate(bottom) || CrossesWriting(bottom) || CrossesWriting(bottom - 2)))
        {
            bottom++;
        }

        // Sideways a plate shows in any few rows of the writing, since the cells that were marked may stand taller than it.
        bool HasPlate(int x) => Enumerable.Range(top, bottom - top).Any(y => y + (Plate / 2) <= bottom && IsSolid(x, y, x + 1, y + (Plate / 2)));
        int Last(int from, int direction)
        {
            int last = from;
            for (int x = from + direction; x >= 0 && x < marks.Width && Math.Abs(x - last) <= Space; x += direction)
            {
                last = HasPlate(x) || (Math.Abs(x - from) < LongestClock * marks.Width && HasInk(x, writing, Inked)) ? x : last;
            }

            // A line is longer on some days than on others.
            return Enumerable.Range(0, Space).Select(step => last + (step * direction)).LastOrDefault(x => x >= 0 && x < marks.Width && HasInk(x, writing, SeldomInked), last);
        }

        (left, right) = (Last(left, -1), Last(right - 1, 1) + 1);
        bool isAtTop = top < marks.Height / 2;
        foreach (int y in Enumerable.Range(top - Plate, bottom - top + (2 * Plate)).Where(y => FromEdge(y) > 2 && IsEdgeOfBar(y, isAtTop)))
        {
            (left, right, top, bottom) = (0, marks.Width, isAtTop ? 0 : Math.Min(top, y), isAtTop ? Math.Max(bottom, y + 1) : marks.Height);
        }

        int Snapped(int edge, int size) => edge < Plate ? 0 : edge > size - Plate ? size : edge;
        return Rectangle.FromLTRB(
            Snapped(left - Margin, marks.Width), top < marks.Height - Plate ? Snapped(top - Margin, marks.Height) : top - Margin,
            Snapped(right + Margin, marks.Width), bottom > Plate ? Snapped(bottom + Margin, marks.Height) : bottom + Margin);
    }

    /// <summary>Whether a share of the frames have a bright, thin stroke at this column or the next, within the rows of some writing.</summary>
    private bool HasInk(int x, Rectangle writing, float share)
    {
        bool IsStroke(ReadOnlySpan<byte> row, int at) =>
            at >= 2 && at + 2 < row.Length && row[at] - Math.Max(row[at - 2], row[at + 2]) >= OverlayDetection.HardEdge / 2;

        return frames.Count(frame => Enumerable.Range(writing.Top, writing.Height).Any(y => IsStroke(frame.Row(y), x) || IsStroke(frame.Row(y), x + 1)))
            >= share * frames.Count;
    }

    /// <summary>Whether the picture darkens towards its edge at this row, all the way across.</summary>
    private bool IsEdgeOfBar(int y, bool isAtTop)
    {
        (int outer, int inner) = isAtTop ? (y - 1, y + 1) : (y + 1, y - 1);
        return Enumerable.Range(0, mean.Width).Count(x => mean[x, inner] > (mean[x, outer] * (1 + BarStep)) + 1) >= Stepping * mean.Width;
    }
}

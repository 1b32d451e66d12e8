using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// An exhaustive search for shift, turn and zoom at the top of two pyramids. Each small block is correlated at every
/// shift once; a turn or zoom then only changes where the blocks' votes are added, as in a Hough transform.
/// </summary>
internal static class CoarseSearch
{
    private const int Block = 8;

    /// <summary>Pixels of the top level, some 3% of the width: enough for shake and most knocks.</summary>
    private const int NearRadius = 3;

    /// <summary>Of the longer side: a little more than a nudge.</summary>
    private const float FarReach = 0.125f;

    /// <summary>In radians and in zoom. Moves the picture's edge by two pixels, so the nearest step errs by one.</summary>
    private const double Step = 0.03;

    private const int TurnSteps = 2;
    private const int ZoomSteps = 4;

    /// <summary>The vote of a block in the margins, where an overlay may have gone unnoticed.</summary>
    private const float MarginWeight = 0.3f;

    /// <summary>The map from the reference to the frame, among small shifts.</summary>
    public static Homography Near(Plane reference, Plane frame) => Search(reference, frame, NearRadius, 0, 0);

    /// <summary>The map from the reference to the frame, within 12.5% of shift, 4° of turn and 13% of zoom.</summary>
    public static Homography Far(Plane reference, Plane frame) =>
        Search(reference, frame, (int)(FarReach * Math.Min(Math.Max(frame.Width, frame.Height), 160)), TurnSteps, ZoomSteps);

    private static Homography Search(Plane reference, Plane frame, int radius, int turnSteps, int zoomSteps)
    {
        using var workspace = new Workspace();
        double centreX = (reference.Width - 1) / 2.0, centreY = (reference.Height - 1) / 2.0;

        // Each surface has a border of zeros as wide as a turn and zoom can move a block, so that it is added in one run.
        int border = (int)Math.Ceiling(Step * (turnSteps + zoomSteps) * Math.Min(Math.Max(centreX, centreY), 80));
        int side = (2 * radius) + 1, stride = side + border + Count, area = stride * (side + (2 * border) + 2), origin = (border + 1) * stride;
        (int Left, int Top)[] blocks = [.. Blocks(reference)];
        float[] surfaces = workspace.Array<float>(blocks.Length * area), votes = workspace.Array<float>(side * stride);
        Array.Clear(surfaces, 0, blocks.Length * area);
        Plane padded = Pad(frame, radius, workspace);
        for (int i = 0; i < blocks.Length; i++)
        {
            Correlate(reference, blocks[i].Left, blocks[i].Top, padded, side, surfaces, (i * area) + origin, stride);
        }

        (Homography best, float bestVotes) = (Homography.Identity, 0);
        for (int turn = -turnSteps; turn <= turnSteps; turn++)
        {
            for (int zoom = -zoomSteps; zoom <= zoomSteps; zoom++)
            {
                var map = Homography.Similarity(turn * Step, 1 + (zoom * Step), centreX, centreY);
                Span<float> sum = votes.AsSpan(0, side * stride);
                sum.Clear();
                for (int i = 0; i < blocks.Length; i++)
                {
                    double x = blocks[i].Left + ((Block - 1) / 2.0), y = blocks[i].Top + ((Block - 1) / 2.0);
                    (double movedX, double movedY) = map.Apply(x, y);
                    int dx = Math.Clamp((int)Math.Round(movedX - x), -border, border), dy = Math.Clamp((int)Math.Round(movedY - y), -border, border);
                    Spans.AddTo(sum, surfaces.AsSpan((i * area) + origin + (dy * stride) + dx, sum.Length));
                }

                (int row, int column, float peak) = Peak(sum, side, stride);
                if (peak > bestVotes)
                {
                    (best, bestVotes) = (map.Then(Homography.Translation(column - radius, row - radius)), peak);
                }
            }
        }

        return best;
    }

    private static IEnumerable<(int Left, int Top)> Blocks(Plane plane)
    {
        for (int top = plane.Height % Block / 2; top + Block <= plane.Height; top += Block)
        {
            for (int left = plane.Width % Block / 2; left + Block <= plane.Width; left += Block)
            {
                yield return (left, top);
            }
        }
    }

    private static Plane Pad(Plane frame, int radius, Workspace workspace)
    {
        Plane padded = workspace.Plane(frame.Width + (2 * radius) + Count, frame.Height + (2 * radius));
        padded.Pixels.Clear();
        for (int y = 0; y < frame.Height; y++)
        {
            frame.Row(y).CopyTo(padded.Row(y + radius)[radius..]);
        }

        return padded;
    }

    /// <summary>Squares the correlation, so that a few blocks that match outvote many that are half alike.</summary>
    [MethodImpl(Kernel)]
    private static void Correlate(Plane reference, int left, int top, Plane padded, int side, float[] surfaces, int origin, int stride)
    {
        float weight = Margins.Contain(top + (Block / 2), reference.Height) ? MarginWeight : 1;
        (float[] block, float[] pixels) = (reference.Data, padded.Data);
        for (int dy = 0; dy < side; dy++)
        {
            for (int dx = 0; dx < side; dx += Count)
            {
                Vector<float> even = default, odd = default;
                for (int y = 0; y < Block; y++)
                {
                    int from = ((top + y) * reference.Width) + left, at = ((top + y + dy) * padded.Width) + left + dx;
                    for (int x = 0; x < Block; x += 2)
                    {
                        even = MulAdd(All(block[from + x]), pixels.At(at + x), even);
                        odd = MulAdd(All(block[from + x + 1]), pixels.At(at + x + 1), odd);
                    }
                }

                Vector<float> match = Max(even + odd, default) & Vector.LessThan<float>(Vector<float>.Indices, All(side - dx));
                surfaces.Put(origin + (dy * stride) + dx, match * match * weight);
            }
        }
    }

    [MethodImpl(Kernel)]
    private static (int Row, int Column, float Votes) Peak(ReadOnlySpan<float> votes, int side, int stride)
    {
        (int Row, int Column, float Votes) best = default;
        for (int row = 0; row < side; row++)
        {
            for (int column = 0; column < side; column++)
            {
                if (votes[(row * stride) + column] > best.Votes)
                {
                    best = (row, column, votes[(row * stride) + column]);
                }
            }
        }

        return best;
    }
}

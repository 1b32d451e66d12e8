using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Checks at the frame's own resolution that the texture is still the reflectance's. Light scales a surface, and so leaves its log
/// gradients alone (Land and McCann 1971). With those of the frame f and of the reflectance r summed around a cell, the correlation
/// Σfr / √(Σf²·Σr²) confirms that a difference is light, and a slope Σfr / Σr² near 0 shows that something covers the surface.
/// </summary>
internal static class FullSizeCheck
{
    /// <summary>The square of a gradient, in shares of the code over two pixels, that the codec's noise has.</summary>
    private const float Noise = 0.0012f;

    /// <summary>The correlations between which a texture comes to be the same.</summary>
    private const float Unlike = 0.6f, Same = 0.8f;

    /// <summary>The slopes between which the reflectance's texture comes to be gone.</summary>
    private const float Showing = 0.3f, Gone = 0.1f;

    /// <summary>In codes. Steeper gradients count as this, so that the sums of the largest cell's three rows fit 16 bits.</summary>
    private const short Steepest = 72;

    /// <summary>In place: adds the confirmed differences to a light, and withdraws its fine layer where the texture is gone.</summary>
    [MethodImpl(Kernel)]
    public static void Apply(Illumination light, Plane confirmed, CanvasFrame pixels, Comparison frame, Backdrop backdrop, Diagnostics? diagnostics)
    {
        using var workspace = new Workspace();
        (Plane own, Plane usual, Plane shared) = Products(pixels, backdrop.Picture, backdrop.Grid, workspace);
        Normalise(own, usual, shared, frame.Source, backdrop.Scene.Logs);
        foreach (Plane sums in (ReadOnlySpan<Plane>)[own, usual, shared])
        {
            Blur.Box(sums, sums, backdrop.Grid.Step < 3 ? 2 : 1);
        }

        Plane same = Morphology.Dilate(frame.Verdict.Change, 1, workspace), gone = workspace.PlaneLike(own);
        for (int i = 0; i < same.Area; i += Count)
        {
            Vector<float> correlation = shared.At(i) / Vector.SquareRoot((own.At(i) + All(Noise / 4)) * (usual.At(i) + All(Noise / 4)));
            same.Put(i, Ramp(correlation, Unlike, Same) * Ramp(same.At(i), 0.7f, 0.3f) * frame.Ground.At(i));

            // A faint texture cannot be missed beside the strong edges of a shadow.
            gone.Put(i, Ramp(shared.At(i) / (usual.At(i) + All(1e-6f)), Showing, Gone) * Ramp(usual.At(i) / MulAdd(own.At(i), All(0.1f), All(Noise)), 1, 2));
        }

        Blur.Box(same, same, 1);
        diagnostics?.Add("FULL SIZE", workspace.PlaneOf(own, i => (All(1) + same.At(i) - gone.At(i)) * 0.5f));
        Confirm(light, confirmed, same, gone, frame.Graded, backdrop.Scene.Logs);
    }

    /// <summary>A season changes a plant's tint, and not its texture, so the tint is only taken where neither picture is green.</summary>
    [MethodImpl(Kernel)]
    private static void Confirm(Illumination light, Plane confirmed, Plane same, Plane gone, Opponent frame, Opponent scene)
    {
        using var workspace = new Workspace();
        Plane green = workspace.PlaneLike(same);
        for (int i = 0; i < green.Area; i += Count)
        {
            green.Put(i, Max(Exposure.Greenness(frame.Warmth.At(i), frame.Tint.At(i)), Exposure.Greenness(scene.Warmth.At(i), scene.Tint.At(i))));
        }

        Blur.Box(green, green, 2);
        Plane sameTint = green;
        for (int i = 0; i < green.Area; i += Count)
        {
            Vector<float> sure = Max(confirmed.At(i) * (All(1) - gone.At(i)), same.At(i));
            confirmed.Put(i, sure);
            sameTint.Put(i, sure * Ramp(green.At(i), 0.5f, 0.1f));
        }

        for (int axis = 0; axis < 3; axis++)
        {
            (Plane cells, Plane own, Plane usual, Plane share) = (light.Light[axis], frame[axis], scene[axis], axis == 2 ? sameTint : same);
            for (int i = 0; i < cells.Area; i += Count)
            {
                cells.Put(i, Mix(cells.At(i), own.At(i) - usual.At(i), share.At(i)));
            }
        }

        light.Proof.RaiseTo(same);
    }

    /// <summary>In place: from codes to shares of each cell's green code, as gradients of the logarithm are.</summary>
    [MethodImpl(Kernel)]
    private static void Normalise(Plane own, Plane usual, Plane shared, Opponent frame, Opponent scene)
    {
        Vector3 green = Opponent.Weights(1);
        for (int i = 0; i < own.Area; i += Count)
        {
            Vector<float> first = PowerCode.LogPerCode(frame.Mixed(green, i)) * (1 / PowerCode.Gamma), second = PowerCode.LogPerCode(scene.Mixed(green, i)) * (1 / PowerCode.Gamma);
            own.Put(i, own.At(i) * first * first);
            usual.Put(i, usual.At(i) * second * second);
            shared.Put(i, shared.At(i) * first * second);
        }
    }

    /// <summary>For each cell, the means of f², r² and fr in green codes, over every other row of its pixels.</summary>
    [MethodImpl(Kernel)]
    public static (Plane Own, Plane Usual, Plane Shared) Products(CanvasFrame frame, CanvasFrame reflectance, Grid grid, Workspace workspace)
    {
        (byte[] first, byte[] second, int width, int height, int step) = (frame[1], reflectance[1], frame.Width, frame.Height, grid.Step);
        Plane[] cells = [grid.Plane(workspace), grid.Plane(workspace), grid.Plane(workspace)];
        float[][] lines = [.. cells.Select(_ => workspace.Array<float>(width + (2 * step)))];
        (float[] own, float[] usual, float[] shared) = (lines[0], lines[1], lines[2]);
        for (int row = 0; row < grid.Height; row++)
        {
            for (int x = 0; x < width - 2; x += 2 * Count)
            {
                Vector<short> ff = default, rr = default, fr = default;
                for (int y = row * step; y < (row + 1) * step; y += 2)
                {
                    int at = (Math.Min(y, height - 1) * width) + x;
                    int above = (Math.Max(Math.Min(y, height) - 1, 0) * width) + x + 1, below = (Math.Min(y + 1, height - 1) * width) + x + 1;
                    Prefetch(ref second[0], at + (step * (nint)width));
                    Prefetch(ref second[0], below + (step * (nint)width));
                    (Vector<short> fx, Vector<short> fy) = (Gradient(first, at, at + 2), Gradient(first, above, below));
                    (Vector<short> rx, Vector<short> ry) = (Gradient(second, at, at + 2), Gradient(second, above, below));
                    (ff, rr, fr) = (ff + (fx * fx) + (fy * fy), rr + (rx * rx) + (ry * ry), fr + (fx * rx) + (fy * ry));
                }

                own.Put(x + 1, ff);
                usual.Put(x + 1, rr);
                shared.Put(x + 1, fr);
            }

            for (int n = 0; n < cells.Length; n++)
            {
                SumCells(lines[n], width, step, cells[n].Row(row));
            }
        }

        return (cells[0], cells[1], cells[2]);
    }

    [MethodImpl(Inline)]
    private static Vector<short> Gradient(byte[] codes, int from, int to) => Vector.Clamp(codes.ShortsAt(to) - codes.ShortsAt(from), new(-Steepest), new(Steepest));

    /// <summary>Overwrites the line. Its first and last pixel have no gradient.</summary>
    [MethodImpl(Kernel)]
    private static void SumCells(float[] line, int width, int step, Span<float> cells)
    {
        line[0] = 0;
        line.AsSpan(width - 1, step + 1).Clear();
        Grid.SumRuns(line, step, 1f / (step * ((step + 1) / 2)), cells);
    }
}

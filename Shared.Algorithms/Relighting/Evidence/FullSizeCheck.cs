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
    public static void Apply(Illumination light, CanvasFrame pixels, Comparison frame, Backdrop backdrop, Diagnostics? diagnostics)
    {
        using var workspace = new Workspace();
        (Plane own, Plane usual, Plane shared) = Products(pixels, backdrop.Picture, backdrop.Grid, workspace);
        Normalise(own, usual, shared, frame.Source, backdrop.Scene.Logs);
        foreach (Plane sums in (ReadOnlySpan<Plane>)[own, usual, shared])
        {
            Blur.Box(sums, sums, backdrop.Grid.Step < 3 ? 2 : 1);
        }

        Plane same = workspace.PlaneOf(own, i =>
            Ramp(shared.At(i) / Vector.SquareRoot((own.At(i) + All(Noise / 4)) * (usual.At(i) + All(Noise / 4))), Unlike, Same));
        Plane change = Morphology.Dilate(frame.Verdict.Change, 1, workspace);
        Blur.Box(same.Fill(i => same.At(i) * Ramp(change.At(i), 0.7f, 0.3f) * frame.Ground.At(i)), same, 1);

        // A faint texture cannot be missed beside the strong edges of a shadow.
        Plane gone = workspace.PlaneOf(own, i =>
            Ramp(shared.At(i) / (usual.At(i) + All(1e-6f)), Showing, Gone) * Ramp(usual.At(i) / MulAdd(own.At(i), All(0.1f), All(Noise)), 1, 2));
        diagnostics?.Add("FULL SIZE", workspace.PlaneOf(own, i => (All(1) + same.At(i) - gone.At(i)) * 0.5f));

        light.Confirmed?.Fill(i => Max(light.Confirmed.At(i) * (All(1) - gone.At(i)), same.At(i)));
        Plane sameTint = Untinged(frame.Graded, backdrop.Scene.Logs, light.Confirmed ?? same, workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane cells, Plane graded, Plane scene, Plane share) = (light.Light[axis], frame.Graded[axis], backdrop.Scene.Logs[axis], axis == 2 ? sameTint : same);
            for (int i = 0; i < cells.Area; i += Count)
            {
                cells.Put(i, Mix(cells.At(i), graded.At(i) - scene.At(i), share.At(i)));
            }
        }

        light.Proof.Fill(i => Max(light.Proof.At(i), same.At(i)));
    }

    /// <summary>The confirmed cells that are green in neither picture. A season changes a plant's tint, and not its texture.</summary>
    private static Plane Untinged(Opponent frame, Opponent scene, Plane confirmed, Workspace workspace)
    {
        Plane green = workspace.PlaneOf(confirmed, i => Max(Exposure.Greenness(frame.Warmth.At(i), frame.Tint.At(i)), Exposure.Greenness(scene.Warmth.At(i), scene.Tint.At(i))));
        Blur.Box(green, green, 2);
        return green.Fill(i => confirmed.At(i) * Ramp(green.At(i), 0.5f, 0.1f));
    }

    /// <summary>In place: from codes to shares of each cell's green code, as gradients of the logarithm are.</summary>
    [MethodImpl(Kernel)]
    private static void Normalise(Plane own, Plane usual, Plane shared, Opponent frame, Opponent scene)
    {
        Vector3 green = Opponent.Weights(1);
        for (int i = 0; i < own.Area; i += Count)
        {
            Vector<float> first = PowerCode.LogPerCode(frame.Mixed(green, i)) / PowerCode.Gamma, second = PowerCode.LogPerCode(scene.Mixed(green, i)) / PowerCode.Gamma;
            own.Put(i, own.At(i) * first * first);
            usual.Put(i, usual.At(i) * second * second);
            shared.Put(i, shared.At(i) * first * second);
        }
    }

    /// <summary>For each cell, the means of f², r² and fr in green codes, over every other row of its pixels.</summary>
    [MethodImpl(Kernel)]
    private static (Plane Own, Plane Usual, Plane Shared) Products(CanvasFrame frame, CanvasFrame reflectance, Grid grid, Workspace workspace)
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

                Put(own, x + 1, ff);
                Put(usual, x + 1, rr);
                Put(shared, x + 1, fr);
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

    [MethodImpl(Inline)]
    private static void Put(float[] line, int x, Vector<short> sums)
    {
        line.Put(x, Vector.ConvertToSingle(Vector.WidenLower(sums)));
        line.Put(x + Count, Vector.ConvertToSingle(Vector.WidenUpper(sums)));
    }

    /// <summary>Overwrites the line. Its first and last pixel have no gradient.</summary>
    [MethodImpl(Kernel)]
    private static void SumCells(float[] line, int width, int step, Span<float> cells)
    {
        line[0] = 0;
        line.AsSpan(width - 1, step + 1).Clear();
        float scale = 1f / (step * ((step + 1) / 2));
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> sum = line.At(x);
            for (int k = 1; k < step; k++)
            {
                sum += line.At(x + k);
            }

            line.Put(x, sum * scale);
        }

        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = line[cell * step];
        }
    }
}

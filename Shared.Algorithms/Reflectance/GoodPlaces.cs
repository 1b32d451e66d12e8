using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// What each place of a picture lacks of its look in good light. One curve cannot say that: the sun doubles the brightness of a wall,
/// and leaves the sea as it was. With the differences Dₙ = frameₙ − picture, it is an upper quantile of their brightness, which
/// passes shadows over, and the median colour of the brightest third. So no place is aimed at a look that it never has.
/// </summary>
internal static class GoodPlaces
{
    /// <summary>Cells of the sample's grid to a block.</summary>
    private const int Step = 8;

    /// <summary>In blocks: the radii of a shadow that lies there whenever the sun shines and of a glint, and the blur that leaves no glow.</summary>
    private const int Shadow = 3, Glint = 1;
    private const float Softness = 1.3f;

    /// <summary>In log light: a block that is so much darker than those around it is in such a shadow, and has the colour of shade.</summary>
    private const float Shaded = 0.15f;

    private const float Good = 0.82f;

    /// <summary>In log brightness, warmth and tint.</summary>
    private static readonly Vector3 Least = new(-0.5f, -0.3f, -0.1f), Most = new(0.4f, 0.3f, 0.1f);

    public static Grid GridOf(Grid sampleGrid) => sampleGrid with { Step = Step * sampleGrid.Step };

    /// <param name="picture">On the sample's grid, as is <paramref name="sky"/>.</param>
    /// <returns>Log gains on <see cref="GridOf"/>.</returns>
    public static Opponent Lack(Opponent picture, IReadOnlyList<SampleCells> frames, Plane sky)
    {
        using var workspace = new Workspace();
        Opponent[] differences = [.. frames.Select(frame =>
        {
            using var scratch = new Workspace();
            return PushPull.Coarse(frame.Logs.Less(picture, scratch), scratch.PlaneOf(sky, i => frame.Counts.At(i) * (All(1) - sky.At(i))), Step, workspace);
        })];
        Opponent lack = Opponent.From(_ => new Plane(differences[0].Tint.Width, differences[0].Tint.Height));
        (float[] brightness, Vector3[] cells) = (new float[differences.Length], new Vector3[differences.Length]);
        for (int i = 0; i < lack.Tint.Area; i++)
        {
            for (int n = 0; n < cells.Length; n++)
            {
                brightness[n] = (cells[n] = differences[n].Cell(i)).X;
            }

            Array.Sort(brightness, cells);
            Vector3 good = Vector3.Clamp(ColourVectors.Median(cells.AsSpan(2 * cells.Length / 3)) with { X = Quantile.Of(brightness, Good) }, Least, Most);
            (lack.Brightness.Data[i], lack.Warmth.Data[i], lack.Tint.Data[i]) = (good.X, good.Y, good.Z);
        }

        Plane lit = Morphology.Erode(Morphology.Dilate(lack.Brightness, Shadow, workspace), Shadow + Glint, workspace);
        Morphology.Dilate(lit, lit, Glint);
        Plane inSun = lit.Combine(lack.Brightness, (around, own) => Math.Clamp(1 - ((around - own) / Shaded), 0.01f, 1));
        PushPull.Fill(lack.Warmth, inSun);
        PushPull.Fill(lack.Tint, inSun);
        return Opponent.From(axis => Blur.Gaussian(axis == 0 ? lit : lack[axis], Softness));
    }
}

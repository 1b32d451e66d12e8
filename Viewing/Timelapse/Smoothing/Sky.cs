using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Viewing;

/// <summary>Finds the sky in a mean of many frames, where clouds have left no detail: it is what is plain, pale or blue, and reaches the top.</summary>
internal static class Sky
{
    /// <summary>In log pixel values: the most detail that a plain cell has, the least step at an edge, and how far a pixel of sky strays from the sky near it.</summary>
    private const float Plain = 0.012f, Edge = 0.02f, Like = 0.08f, Unlike = 0.25f;

    /// <summary>In log pixel values: the darkest sky, and by how much its red may exceed its blue.</summary>
    private const float Darkest = 4.4f, Warmest = 0.08f;

    /// <summary>Of the height: where the sky begins, if need be below a banner.</summary>
    private const float Top = 1 / 6f;

    /// <summary>Of the picture. Less is a gap in a tree, or a wall.</summary>
    private const float Least = 0.02f;

    /// <summary>In cells: how far the skyline may be from the last plain cell.</summary>
    private const int Reach = 7;

    /// <summary>1 on the sky and 0 elsewhere, at the size of <paramref name="mean"/>.</summary>
    public static Plane In(Plane[] mean, Cells cells)
    {
        using var workspace = new Workspace();
        (Plane green, int width, int height) = (cells[1], mean[0].Width, mean[0].Height);
        Plane detail = Morphology.Dilate(green.Combine(Blur.Gaussian(green, 1), (sharp, soft) => Math.Abs(sharp - soft)), 2, workspace);
        Plane plain = Flood.Spread(
            Plane.From(green.Width, green.Height, (x, y) =>
                y < Top * green.Height && detail[x, y] < Plain && cells[2][x, y] > Math.Max(Darkest, cells[0][x, y] - Warmest) ? 1 : 0),
            (_, next) => detail.Data[next] < Plain);
        if (plain.Pixels.Count(1f) < Least * plain.Area)
        {
            return new(width, height);
        }

        // The sky goes on to the first edge, and from there each pixel is sky if it has the sky's colour, so that towers and cranes get no halo.
        Plane within = Morphology.Dilate(plain, 2 * Reach, workspace);
        float Step(int from, int to) => Enumerable.Range(0, 3).Max(c => Math.Abs(cells[c].Data[from] - cells[c].Data[to]));
        Plane reached = Flood.Spread(plain.Clone(), (from, to) => within.Data[to] > 0 && Step(from, to) < Edge);
        Plane Enlarged(Plane small) => Resample.Resize(small, width, height);
        (Cells colour, Plane strays) = (LightFit.Spread(cells, reached, Reach / 2f), new(width, height));
        for (int c = 0; c < 3; c++)
        {
            (Plane own, Plane sky) = (mean[c], Enlarged(colour[c]));
            strays.Fill(i => Max(strays.At(i), System.Numerics.Vector.Abs(Log(own.At(i)) - sky.At(i))));
        }

        (Plane sure, Plane near) = (Enlarged(plain), Enlarged(Blur.Gaussian(Morphology.Dilate(reached, Reach - 2, workspace), 2)));

        // An opening takes out specks, such as windows that mirror the sky.
        int speck = Math.Max(width / green.Width / 2, 1);
        Plane alike = Morphology.Dilate(Morphology.Erode(strays.Fill(i => Ramp(strays.At(i), Unlike, Like)), speck, workspace), speck, workspace);
        return strays.Fill(i => Max(sure.At(i), near.At(i) * alike.At(i)));
    }
}

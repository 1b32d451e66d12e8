using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>Carries a sky up to the skyline, by its colour. Light that spilt over that line would be a halo.</summary>
internal static class SkyMatte
{
    /// <summary>In cells: how far from the known sky the skyline may lie.</summary>
    private const int Fringe = 4;

    /// <summary>In log light, from the nearby sky's colour: up to the first a cell is sky, and from the second on it is not.</summary>
    private const float Alike = 0.2f, Unlike = 0.5f;

    /// <summary>The sky's share of each cell of a picture.</summary>
    /// <param name="known">1 in the cells that are surely sky, and 0 elsewhere.</param>
    public static Plane Of(Plane known, Opponent picture)
    {
        if (!known.Pixels.Contains(1))
        {
            return known;
        }

        Opponent nearby = Opponent.From(axis => picture[axis].Clone());
        for (int axis = 0; axis < 3; axis++)
        {
            PushPull.Fill(nearby[axis], known);
        }

        Plane sky = known.Dilated(Fringe);
        for (int i = 0; i < sky.Area; i++)
        {
            if (sky.Data[i] > known.Data[i])
            {
                sky.Data[i] = Math.Clamp((Unlike - Vector3.Distance(picture.Cell(i), nearby.Cell(i))) / (Unlike - Alike), 0, 1);
            }
        }

        return sky;
    }
}

using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Towns;

/// <summary>What stands still in a random town: buildings, trees, poles, clutter and hills.</summary>
internal static class Fixtures
{
    public static Mesh Build(Outlook outlook, Dice dice)
    {
        var mesh = new Mesh();
        float streets = dice.Between(0, MathF.Tau), margin = 14 + (30 * outlook.SampleSize);
        bool isFar = outlook.SampleSize > 0.12f;

        // Most towns have an open place before the camera, on which there is room for things and their shadows.
        float builtFrom = dice.Chance(isFar ? 0.35f : 0.8f) ? float.Lerp(outlook.Near, outlook.Far, dice.Between(0.15f, 0.7f)) : outlook.Near;
        void Scatter(float squareMetresEach, int most, bool mayStandInTheOpen, Action build)
        {
            for (int i = 0; i < Math.Min(outlook.Area(margin) / squareMetresEach, most); i++)
            {
                Vector2 spot = outlook.Spot(dice, margin);
                bool isBeside = MathF.Abs(spot.X) > (outlook.HalfWidth * spot.Y / outlook.Far) + 9;
                if (isBeside || spot.Y > (mayStandInTheOpen ? outlook.Near : builtFrom + 6))
                {
                    float turn = dice.Chance(0.85f) ? streets + (dice.Pick(0, 1, 2, 3) * MathF.PI / 2) : dice.Between(0, MathF.Tau);
                    mesh.Placement = Matrix4x4.CreateRotationZ(turn) * Matrix4x4.CreateTranslation(spot.X, spot.Y, 0);
                    build();
                }
            }
        }

        float tallest = dice.Between(9, 32), houses = isFar ? dice.Between(0, 0.25f) : dice.Between(0.1f, 0.7f);
        Scatter(MathF.Exp(dice.Between(5.4f, 7.2f)), 900, false, () => Building(mesh, dice, tallest, houses));
        float leaf = Math.Clamp(7 * outlook.SampleSize, 0.3f, 2);
        var plants = new Plants(mesh, dice, leaf);
        Scatter(MathF.Exp(dice.Between(4.6f, 8)), (int)(500 * leaf * leaf) / 2, dice.Chance(0.5f), () => plants.Tree(dice.Between(3, 15), leaf));
        Scatter(dice.Between(150, 900), 150, true, () => Pole(mesh, dice));
        Scatter(dice.Between(60, 900), 400, true, () => mesh.Box(
            default, new(dice.Between(0.3f, 6), dice.Between(0.2f, 2), dice.Between(0.15f, 1.8f)), Paints.Masonry(dice)));
        if (dice.Chance(isFar ? 0.45f : 0.15f))
        {
            Hills(mesh, outlook, dice);
        }

        return mesh;
    }

    private static void Building(Mesh mesh, Dice dice, float tallest, float houses)
    {
        int first = mesh.Faces.Count;
        if (dice.Chance(houses))
        {
            Houses.House(mesh, dice, dice.Pick(3, 4, 5, 6), dice.Pick(1, 2, 3, 4), 0xE9E0CE);
            Paints.Repaint(mesh, first, dice, 0.25f, Paints.Masonry);
            return;
        }

        Vector3 size = new(dice.Between(6, 28), dice.Between(6, 16), dice.Between(3.5f, tallest));
        Paint wall = Paints.Masonry(dice), roof = Paints.Masonry(dice), glass = new(new Vector3(0.9f, 1, 1.15f) * dice.Between(0.015f, 0.12f));
        mesh.Box(default, size, wall);
        float bay = dice.Between(1.8f, 4), pane = dice.Between(0.35f, 0.9f), ledge = dice.Pick(0, 0, 0.3f, 1.2f), pier = dice.Pick(0, 0, 0.4f, 1);
        for (float z = 1; z + 2 < size.Z; z += 3)
        {
            for (float x = (bay - size.X) / 2; x < (size.X - bay) / 2; x += bay)
            {
                mesh.Box(new(x, 0, z), new(pane * bay, size.Y + 0.1f, 1.6f), glass.Times(dice.Between(0.6f, 1.6f)));
            }

            mesh.Box(new(0, 0, z), new(size.X + 0.1f, size.Y * pane / 2, 1.6f), glass);
            if (ledge > 0)
            {
                mesh.Box(new(0, 0, z + 1.8f), new(size.X + ledge, size.Y + (2 * ledge), 0.5f), wall.Times(1.1f));
            }
        }

        for (float x = -size.X / 2; pier > 0 && x < size.X / 2; x += bay)
        {
            mesh.Box(new(x, 0, 0), new(0.5f, size.Y + (2 * pier), size.Z), wall);
        }

        Vector3 eaves = new(0, 0, size.Z);
        if (dice.Chance(0.5f))
        {
            mesh.Taper(eaves, new(size.X + 1.4f, size.Y + 1.4f, dice.Between(1.5f, 7)), new(size.X * dice.Between(0.3f, 1), 0), roof);
        }
        else
        {
            mesh.Box(eaves, size with { Z = 0.2f }, roof);
        }

        if (dice.Chance(0.12f))
        {
            mesh.Lathe(eaves, [(4, 0), (4, 4), (3.2f, 6.5f), (1.5f, 8), (0, dice.Between(8.5f, 22))], dice.Pick(4, 8, 16), roof);
        }

        for (int part = dice.Pick(0, 1, 2, 5); part > 0; part--)
        {
            Vector3 foot = size * new Vector3(dice.Between(-0.4f, 0.4f), dice.Between(-0.3f, 0.3f), 1);
            mesh.Box(foot, new(dice.Between(0.6f, 4), dice.Between(0.6f, 3), dice.Between(1, 4)), Paints.Masonry(dice));
        }
    }

    private static void Pole(Mesh mesh, Dice dice)
    {
        Vector3 top = new(0, 0, dice.Between(2, 11));
        Paint paint = Paints.Masonry(dice);
        mesh.Rod(default, top, dice.Between(0.04f, 0.2f), paint);
        mesh.Box(top, new(dice.Between(0.2f, 2), 0.3f, dice.Between(0.2f, 1)), paint);
    }

    /// <summary>Ridges with gullies, rising from the far part of the ground.</summary>
    private static void Hills(Mesh mesh, Outlook outlook, Dice dice)
    {
        const int Cells = 130;
        var noise = new ValueNoise(dice.NextSeed());
        float from = float.Lerp(outlook.Near, outlook.Far, dice.Between(0, 0.5f)), depth = outlook.Far - from, width = 2.2f * outlook.HalfWidth;
        float height = depth * dice.Between(0.1f, 0.4f), longest = depth * dice.Between(0.2f, 0.5f);
        Paint rock = Paints.Masonry(dice) with { Finish = Finish.Plaster };
        Vector3 At(int column, int row)
        {
            float x = width * (((float)column / Cells) - 0.5f), y = from + (depth * row / Cells);
            float ridge = 1 - (2.2f * MathF.Abs(noise.Fractal(x, y, longest, width / Cells, 0.5f)));
            return new(x, y, (height * ridge * row / Cells) - 0.1f);
        }

        mesh.Placement = Matrix4x4.Identity;
        for (int i = 0; i < Cells * Cells; i++)
        {
            (int row, int column) = Math.DivRem(i, Cells);
            mesh.Quad(At(column, row), At(column + 1, row), At(column + 1, row + 1), At(column, row + 1), rock);
        }
    }
}

using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Towns;

/// <summary>What comes and goes in a random town: people, cars, lorries, machines and tents, alone or in crowds and rows.</summary>
internal static class Visitors
{
    /// <summary>Metres a sample. From further away a car is a speck.</summary>
    private const float LargestSample = 0.3f;

    public static Mesh Build(Outlook outlook, Dice dice)
    {
        var mesh = new Mesh();
        int groups = outlook.SampleSize > LargestSample ? 0 : (int)Math.Clamp(outlook.Area(0) / dice.Between(60, 300), 3, 30);
        float people = outlook.SampleSize < 0.03f ? 0.85f : outlook.SampleSize < 0.1f ? 0.45f : 0.1f;
        for (int group = 0; group < groups; group++)
        {
            // Even over the picture, not over the ground, most of which is far away.
            float ahead = 1 / dice.Between(1 / outlook.Far, 1 / outlook.Near), turn = dice.Between(0, MathF.Tau);
            Vector2 centre = new(dice.Between(-1, 1) * outlook.HalfWidth * ahead / outlook.Far, ahead), row = new(-MathF.Sin(turn), MathF.Cos(turn));
            bool isCrowd = dice.Chance(people), isCar = dice.Chance(0.6f);
            int members = isCrowd ? dice.Pick(1, 1, 1, 2, 3, 6, outlook.SampleSize < 0.03f ? 2 : 30) : dice.Pick(1, 1, 2, isCar ? 7 : 3);
            for (int member = 0; member < members; member++)
            {
                Vector3 scatter = dice.Direction() * dice.Between(0.2f, 0.9f) * MathF.Sqrt(members);
                Vector2 spot = centre + (isCrowd ? new(scatter.X, scatter.Y) : row * member * dice.Between(2.6f, 2.9f));
                mesh.Placement = Matrix4x4.CreateRotationZ(isCrowd ? dice.Between(0, MathF.Tau) : turn) * Matrix4x4.CreateTranslation(spot.X, spot.Y, 0);
                Add(mesh, dice, isCrowd, isCar);
            }
        }

        return mesh;
    }

    private static void Add(Mesh mesh, Dice dice, bool isPerson, bool isCar)
    {
        int first = mesh.Faces.Count;
        if (isPerson)
        {
            Traffic.Person(mesh, dice);
            if (dice.Chance(0.5f))
            {
                mesh.Lathe(default, [(dice.Between(0.2f, 0.32f), dice.Between(0.45f, 0.9f)), (0.3f, 1.35f), (0.1f, 1.52f)], 8, Paints.Coat(dice));
            }

            Paints.Repaint(mesh, first, dice, 0.75f, Paints.Coat);
        }
        else if (isCar)
        {
            Traffic.Vehicle(mesh, dice, 1);
            Paint body = mesh.Faces[first].Paint, coat = Paints.Coat(dice);
            float glass = dice.Between(0.2f, 1.2f);
            for (int i = first; i < mesh.Faces.Count; i++)
            {
                mesh.Faces[i] = mesh.Faces[i] with { Paint = mesh.Faces[i].Paint == body ? coat : mesh.Faces[i].Paint.Times(glass) };
            }
        }
        else if (dice.Chance(0.15f))
        {
            mesh.Rod(default, new(0, 0, 2.3f), 0.05f, Paints.Coat(dice));
            mesh.Lathe(default, [(dice.Between(1.2f, 2.5f), 2.2f), (0, 3)], dice.Pick(4, 8), Paints.Coat(dice));
        }
        else
        {
            Machine(mesh, dice);
        }
    }

    /// <summary>Boxes, booms and wheels: a lorry, a digger, a bus, a container or a stack of something.</summary>
    private static void Machine(Mesh mesh, Dice dice)
    {
        Vector3 size = new(dice.Between(2, 10), dice.Between(1.4f, 2.6f), dice.Between(0.6f, 2.6f));
        Paint body = Paints.Coat(dice), dark = new(new(0.015f));
        float clearance = dice.Pick(0, 0.6f, 0.8f);
        mesh.Box(new(0, 0, clearance), size, body);
        for (float x = 0.7f - (size.X / 2); clearance > 0 && x < size.X / 2; x += dice.Between(1.2f, 4))
        {
            mesh.Lathe(new(x, 0, 0), [(0.5f, 0), (0.5f, 0.9f)], 6, dark);
            mesh.Box(new(x, 0, 0), new(0.9f, size.Y + 0.1f, 0.95f), dark);
        }

        for (int part = dice.Pick(0, 1, 2, 4, 7); part > 0; part--)
        {
            Vector3 foot = size * new Vector3(dice.Between(-0.5f, 0.5f), dice.Between(-0.3f, 0.3f), dice.Between(0.3f, 1.1f));
            Paint paint = dice.Pick(body, dark, Paints.Coat(dice));
            if (dice.Chance(0.3f))
            {
                mesh.Rod(foot, foot + new Vector3(dice.Between(-5, 5), dice.Between(-1, 1), dice.Between(0.5f, 4)), dice.Between(0.06f, 0.3f), paint);
            }
            else
            {
                mesh.Box(foot, new(dice.Between(0.4f, 2.5f), dice.Between(0.5f, 2.7f), dice.Between(0.4f, 1.6f)), paint);
            }
        }
    }
}

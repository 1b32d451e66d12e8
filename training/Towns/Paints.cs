using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Towns;

/// <summary>Random colours, most of them dull and many dark, as they are in the street.</summary>
internal static class Paints
{
    /// <summary>For walls and roofs.</summary>
    public static Paint Masonry(Dice dice)
    {
        float grey = MathF.Exp(dice.Between(-2.6f, -0.4f)), warmth = dice.Chance(0.3f) ? dice.Between(0.3f, 0.9f) : dice.Between(-0.1f, 0.3f);
        Vector3 colour = grey * Vector3.Exp(new(warmth, dice.Between(-0.15f, 0.1f), -0.8f * warmth));
        return new(Vector3.Min(colour, new(0.8f)), dice.Pick(Finish.Plaster, Finish.Plaster, Finish.Brick, Finish.Tiles));
    }

    /// <summary>For vehicles and clothes.</summary>
    public static Paint Coat(Dice dice)
    {
        float grey = MathF.Exp(dice.Between(-4.2f, -0.2f)), strength = dice.Chance(0.6f) ? 0.12f : 1.3f;
        return new(Vector3.Min(grey * Vector3.Exp(dice.Direction() * strength), new(0.85f)));
    }

    /// <summary>Gives each paint of the faces from <paramref name="first"/> on a new one, with some chance.</summary>
    public static void Repaint(Mesh mesh, int first, Dice dice, float chance, Func<Dice, Paint> next)
    {
        Dictionary<Paint, Paint> paints = [];
        for (int i = first; i < mesh.Faces.Count; i++)
        {
            Paint old = mesh.Faces[i].Paint;
            if (!paints.TryGetValue(old, out Paint paint))
            {
                paints[old] = paint = dice.Chance(chance) ? next(dice) : old;
            }

            mesh.Faces[i] = mesh.Faces[i] with { Paint = paint };
        }
    }
}

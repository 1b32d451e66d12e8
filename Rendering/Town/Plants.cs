using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Rendering;

/// <summary>Trees, shrubs and flower beds, made of single leaves.</summary>
/// <param name="leafSize">Metres. Small pictures get few, large leaves.</param>
internal sealed class Plants(Mesh mesh, Dice dice, float leafSize)
{
    private static readonly Paint Bark = Paint.Of(0x75634F, Finish.Plaster);

    public void Build()
    {
        ReadOnlySpan<(float X, float Y, float Height)> trees =
        [
            (-21, 6, 9), (-12.5f, 6.5f, 7), (13, 6.5f, 7), (22, 5, 9), (-15, -5.5f, 7.5f), (19.5f, -6, 8), (-31, 9, 10), (31, 8, 9), (-41, 10, 9),
        ];
        foreach ((float x, float y, float height) in trees)
        {
            mesh.Placement = TownPlan.At(x + dice.Between(-1, 1), y + dice.Between(-0.7f, 0.7f));
            Tree(height * dice.Between(0.92f, 1.08f), leafSize);
        }

        for (float x = -100; x < 55; x += dice.Between(9, 20))
        {
            mesh.Placement = TownPlan.At(x, TownPlan.Frontage + dice.Pick(16, 37, 58));
            Tree(dice.Between(12, 15), 2.5f * leafSize);
        }

        mesh.Placement = TownPlan.ToWorld;
        for (float turn = 0; turn < MathF.Tau; turn += 0.07f)
        {
            Vector3 spot = (TownPlan.Rondel + 1) * new Vector3(MathF.Cos(turn), MathF.Sin(turn), 0);
            if (TownPlan.ToLawn(spot.X, spot.Y) < -0.6f)
            {
                Clump(spot with { Z = 0.15f }, 0.55f, spot, Paint.Of(0x5A8440, Finish.Leaves), 0.6f * leafSize);
                Clump(spot with { Z = 0.35f }, 0.42f, spot, Paint.Of(dice.Pick(0xD8506C, 0xE87C98, 0xF0CC58, 0x9C78C8)), 0.4f * leafSize, 0.3f);
            }
        }
    }

    /// <summary>Tall trees around and below the camera, which throw their shadows far across the square.</summary>
    public void BuildNearCamera()
    {
        foreach ((float x, float y, float height) in (ReadOnlySpan<(float, float, float)>)[(-12, -16, 14), (6, -22, 16), (24, -15, 15)])
        {
            mesh.Placement = TownPlan.At(x, y);
            Tree(height, MathF.Max(1.5f * leafSize, 0.5f));
        }
    }

    public void Tree(float height, float size)
    {
        var leaves = Paint.Of(dice.Pick(0x6C9A3C, 0x5C8E44, 0x82A440, 0x64943A), Finish.Leaves);
        float radius = height * 0.3f;
        Vector3 fork = new(0, 0, height * 0.36f), heart = new(0, 0, height * 0.64f);
        mesh.Lathe(Vector3.Zero, [(0.045f * height, 0), (0.027f * height, 0.4f), (0.02f * height, heart.Z)], 7, Bark);

        // Its own dice, so that the number of leaves changes nothing else in the town.
        var crown = new Dice(dice.NextSeed());
        for (int bough = 0; bough < 34; bough++)
        {
            Vector3 tip = heart + (crown.Direction() * crown.Between(0.55f, 0.95f) * new Vector3(radius, radius, radius * 0.95f));
            if (bough < 7)
            {
                mesh.Rod(fork, tip, 0.009f * height, Bark);
            }

            Clump(tip, radius * crown.Between(0.28f, 0.42f), heart, leaves.Times(crown.Between(0.8f, 1.2f)), size);
        }
    }

    /// <param name="density">About how many layers of leaves a ray meets.</param>
    private void Clump(Vector3 centre, float radius, Vector3 heart, Paint paint, float size, float density = 1.6f)
    {
        var scatter = new Dice(dice.NextSeed());
        for (int leaf = 0; leaf < density * 9 * radius * radius / (size * size); leaf++)
        {
            Vector3 outwards = scatter.Direction(), at = centre + (outwards * radius * scatter.Between(0.55f, 1.05f) * new Vector3(1, 1, 0.8f));
            Vector3 normal = outwards + Vector3.Normalize(at - heart) + new Vector3(0, 0, 0.8f);
            Vector3 along = scatter.Direction() * size, across = Vector3.Cross(along, scatter.Direction());
            Vector3 stalk = at - (0.4f * along);
            mesh.Triangle(
                at + (0.7f * along), stalk + (0.7f * across), stalk - (0.7f * across), normal, paint.Times(scatter.Between(0.75f, 1.3f)));
        }
    }
}

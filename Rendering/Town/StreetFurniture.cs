using System.Numerics;

namespace Evenlight.Rendering;

/// <summary>The fountain, benches, lamp posts and a café's parasols.</summary>
internal static class StreetFurniture
{
    private static readonly Paint Stone = Paint.Of(0xD8D0C0, Finish.Plaster), Water = Paint.Of(0x5CA4B0, Finish.Water);
    private static readonly Paint Iron = Paint.Of(0x38423F), Wood = Paint.Of(0xA87848), Linen = Paint.Of(0xEEE6D4);

    public static void Build(Mesh mesh)
    {
        mesh.Placement = TownPlan.ToWorld;
        Fountain(mesh);
        for (int quarter = 0; quarter < 4; quarter++)
        {
            float turn = (quarter + 0.5f) * MathF.PI / 2;
            foreach (float aside in (ReadOnlySpan<float>)[-0.24f, 0.24f])
            {
                mesh.Placement = TownPlan.At(7.6f * MathF.Cos(turn + aside), 7.6f * MathF.Sin(turn + aside), turn + aside - (MathF.PI / 2));
                Bench(mesh);
            }

            mesh.Placement = TownPlan.At(7.9f * MathF.Cos(turn), 7.9f * MathF.Sin(turn));
            LampPost(mesh);
        }

        for (float x = -52; x < 40; x += 11.5f)
        {
            mesh.Placement = TownPlan.At(x, TownPlan.RoadMiddle - TownPlan.RoadHalfWidth - 0.7f);
            LampPost(mesh);
        }

        foreach ((float x, float y) in (ReadOnlySpan<(float, float)>)[(-8.2f, 11.2f), (-4.6f, 11.2f), (4.6f, 11.2f), (8.2f, 11.2f)])
        {
            mesh.Placement = TownPlan.At(x, y, x);
            Parasol(mesh, x < 0 ? Linen : Paint.Of(0xCC5848));
        }
    }

    private static void Fountain(Mesh mesh)
    {
        mesh.Lathe(Vector3.Zero, [(3.5f, 0), (3.5f, 0.15f), (3.2f, 0.15f), (3.2f, 0.6f), (2.85f, 0.6f), (2.85f, 0.4f)], 40, Stone);
        mesh.Lathe(Vector3.Zero, [(2.85f, 0.42f), (0, 0.42f)], 40, Water);
        mesh.Lathe(Vector3.Zero, [(0.6f, 0.4f), (0.3f, 0.9f), (0.3f, 1.5f), (1.3f, 1.9f), (1.3f, 2), (1.15f, 2)], 20, Stone);
        mesh.Lathe(Vector3.Zero, [(1.15f, 1.98f), (0, 1.98f)], 20, Water);
        mesh.Lathe(Vector3.Zero, [(0.25f, 2), (0.15f, 2.8f), (0.6f, 3.05f), (0.12f, 3.1f), (0.2f, 3.5f), (0, 3.9f)], 14, Stone);
    }

    private static void Bench(Mesh mesh)
    {
        mesh.Box(new(0, 0, 0.4f), new(1.8f, 0.5f, 0.07f), Wood);
        mesh.Box(new(0, 0.26f, 0.56f), new(1.8f, 0.06f, 0.32f), Wood);
        mesh.Box(new(-0.75f, 0.03f, 0), new(0.08f, 0.5f, 0.6f), Iron);
        mesh.Box(new(0.75f, 0.03f, 0), new(0.08f, 0.5f, 0.6f), Iron);
    }

    private static void LampPost(Mesh mesh)
    {
        mesh.Lathe(Vector3.Zero, [(0.17f, 0), (0.12f, 0.8f), (0.07f, 1), (0.055f, 3.8f), (0.15f, 3.9f)], 6, Iron);
        mesh.Lathe(Vector3.Zero, [(0.14f, 3.9f), (0.26f, 4.4f)], 6, Linen);
        mesh.Lathe(Vector3.Zero, [(0.32f, 4.4f), (0.06f, 4.62f), (0, 4.85f)], 6, Iron);
    }

    private static void Parasol(Mesh mesh, Paint cloth)
    {
        mesh.Rod(Vector3.Zero, new(0, 0, 2.9f), 0.04f, Wood);
        mesh.Lathe(Vector3.Zero, [(1.45f, 2.1f), (1.45f, 2.25f), (0, 2.85f)], 8, cloth);
        mesh.Lathe(Vector3.Zero, [(0.5f, 0.7f), (0.5f, 0.75f), (0, 0.75f)], 10, Linen);
        mesh.Box(new(-0.85f, 0, 0), new(0.4f, 0.4f, 0.45f), Wood);
        mesh.Box(new(0.85f, 0, 0), new(0.4f, 0.4f, 0.45f), Wood);
    }
}

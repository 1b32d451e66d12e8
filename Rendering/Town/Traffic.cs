using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Rendering;

/// <summary>The people and vehicles of one moment.</summary>
internal static class Traffic
{
    private const int Places = 12;
    private static readonly Paint Glass = Paint.Of(0x34444F), Tyre = Paint.Of(0x26262A), Metal = Paint.Of(0xC8CACC);

    public static Mesh At(Shot shot)
    {
        var mesh = new Mesh();
        var dice = new Dice(shot.Seed);
        int firstPlace = (int)dice.Between(0, Places);
        for (int i = 0; i < Math.Min(shot.Vehicles, Places); i++)
        {
            // Stepping by five visits every place once, alternating between the lanes.
            int place = (firstPlace + (5 * i)) % Places, lane = place % 2;
            float x = -27 + (place / 2 * 8.5f) + dice.Between(-1.5f, 1.5f);
            mesh.Placement = TownPlan.At(x, TownPlan.RoadMiddle + ((lane - 0.5f) * TownPlan.RoadHalfWidth));
            Vehicle(mesh, dice, heading: 1 - (2 * lane));
        }

        for (int i = 0; i < shot.People; i++)
        {
            Vector2 spot = Footway(dice);
            mesh.Placement = TownPlan.At(spot.X, spot.Y, dice.Between(0, MathF.Tau));
            Person(mesh, dice);
        }

        return mesh;
    }

    private static Vector2 Footway(Dice dice)
    {
        while (true)
        {
            Vector2 spot = new(dice.Between(-18, 18), dice.Between(-15, TownPlan.RoadMiddle - TownPlan.RoadHalfWidth - 0.5f));
            if (TownPlan.ToLawn(spot.X, spot.Y) > 0.5f && spot.Length() > 4)
            {
                return spot;
            }
        }
    }

    public static void Vehicle(Mesh mesh, Dice dice, int heading)
    {
        var body = Paint.Of(dice.Pick(0xC8322C, 0x2C62B0, 0xEEBE30, 0xE8E8E4, 0x2E8C80, 0xE07428, 0x9098A0));
        bool isVan = dice.Chance(0.25f);
        float length = isVan ? 5.1f : 4.3f, waist = isVan ? 1.25f : 0.92f, windows = isVan ? 0.7f : 0.5f;
        Vector3 cabin = new(-0.35f * heading, 0, waist);
        Vector2 sill = new(isVan ? 4.2f : 3, 1.66f), roof = new(isVan ? 3.6f : 1.8f, 1.38f);
        mesh.Box(new(0, 0, 0.25f), new(length, 1.8f, waist - 0.45f), body);
        mesh.Taper(new(0, 0, waist - 0.2f), new(length, 1.8f, 0.2f), new(length - 0.3f, 1.66f), body);
        mesh.Taper(cabin, new(sill, windows), roof, Glass);
        mesh.Taper(cabin, new(isVan ? 1.6f : 0.16f, sill.Y + 0.04f, windows), new(isVan ? 1.6f : 0.16f, roof.Y + 0.04f), body);
        mesh.Taper(cabin with { Z = waist + windows }, new(roof, 0.07f), roof * 0.88f, body);
        foreach (int end in (ReadOnlySpan<int>)[-1, 1])
        {
            mesh.Disc(new(end * length * 0.31f, -0.92f, 0.34f), 0.35f, Tyre);
            mesh.Disc(new(end * length * 0.31f, -0.94f, 0.34f), 0.19f, Metal);
            mesh.Box(
                new(end * ((length / 2) - 0.1f), -0.7f, waist - 0.36f), new(0.24f, 0.44f, 0.15f), end == heading ? Metal : Paint.Of(0xA01C1C));
        }
    }

    public static void Person(Mesh mesh, Dice dice)
    {
        var shirt = Paint.Of(dice.Pick(0xD83C34, 0x2C6CC0, 0xF0C030, 0xF0EEE8, 0x28907C, 0xE87830, 0x8850A0));
        var trousers = Paint.Of(dice.Pick(0x2C3C5C, 0x303034, 0x6C5C48, 0x48648C));
        var skin = Paint.Of(dice.Pick(0xE4B494, 0xC48C68, 0x8C5C40));
        float stride = dice.Between(0.05f, 0.3f);
        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            mesh.Rod(new(side * 0.11f, side * stride, 0), new(side * 0.09f, 0, 0.95f), 0.09f, trousers);
            mesh.Rod(new(side * 0.29f, -side * stride * 0.7f, 0.88f), new(side * 0.22f, 0, 1.45f), 0.06f, shirt);
        }

        mesh.Lathe(Vector3.Zero, [(0.2f, 0.88f), (0.22f, 1.42f), (0.06f, 1.53f)], 8, shirt);
        mesh.Lathe(Vector3.Zero, [(0.06f, 1.52f), (0.115f, 1.62f), (0.12f, 1.7f)], 8, skin);
        mesh.Lathe(Vector3.Zero, [(0.13f, 1.7f), (0.1f, 1.78f), (0, 1.82f)], 8, Paint.Of(dice.Pick(0x30241C, 0x5C4028, 0xB89458)));
    }
}

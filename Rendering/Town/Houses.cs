using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Rendering;

/// <summary>The houses along the street, those behind them and a clock tower.</summary>
internal static class Houses
{
    private const float Storey = 3, Bay = 2.4f, Depth = 10;
    private static readonly Paint Trim = Paint.Of(0xECE7DC), Glass = Paint.Of(0x44586A);
    private static readonly int[] Walls = [0xE8CC90, 0xD99A7C, 0xE9E0CE, 0xA8BFC4, 0xE0B070, 0xB5705A, 0xC5CBA6, 0xE6BFAE];

    public static void Build(Mesh mesh, Dice dice)
    {
        int colour = (int)dice.Between(0, Walls.Length);
        for (int row = 0; row < 3; row++)
        {
            for (float x = -85 - dice.Between(0, 8); x < 60;)
            {
                int bays = dice.Pick(3, 4, 4, 5);
                float width = (bays * Bay) + 0.8f;
                mesh.Placement = TownPlan.At(x + (width / 2), TownPlan.Frontage + (row * 21) + dice.Between(0, 0.6f));
                colour = (colour + dice.Pick(1, 1, 2)) % Walls.Length;
                House(mesh, dice, bays, dice.Pick(2, 3, 3, 4 - Math.Min(row, 1)), Walls[colour]);
                x += width + (row * dice.Between(0, 5));
            }
        }

        mesh.Placement = TownPlan.At(dice.Between(-2, 6), TownPlan.Frontage + 32);
        Tower(mesh);

        // Out of view beside the camera, to throw one broad shadow over the square in the afternoon.
        mesh.Placement = TownPlan.At(-29, -19, MathF.PI / 2);
        House(mesh, dice, 6, 4, Walls[0]);
    }

    public static void House(Mesh mesh, Dice dice, int bays, int storeys, int colour)
    {
        float width = (bays * Bay) + 0.8f, eaves = (storeys * Storey) + dice.Between(0.5f, 1.1f), rise = dice.Between(3, 4);
        var wall = Paint.Of(colour, colour == 0xB5705A ? Finish.Brick : Finish.Plaster);
        var roof = Paint.Of(dice.Pick(0xB4664A, 0xA65A44, 0xC07C58, 0x747A84), Finish.Tiles);
        var shutters = Paint.Of(dice.Pick(0x4E7A66, 0x58748E, 0x8A5040, 0xDDD8CC));
        mesh.Box(new(0, Depth / 2, 0), new(width, Depth, eaves), wall);
        mesh.Box(new(0, -0.04f, Storey + 0.2f), new(width, 0.16f, 0.2f), Trim);
        mesh.Box(new(0, Depth / 2, eaves - 0.25f), new(width + 0.1f, Depth + 0.4f, 0.25f), Trim);
        mesh.Taper(new(0, Depth / 2, eaves), new(width + 0.2f, Depth + 0.7f, rise), new(width - dice.Pick(0.2f, 3, 6), 0), roof);
        mesh.Box(new(dice.Between(-2, 2), 4, eaves), new(0.9f, 0.6f, rise + 0.7f), Paint.Of(0xA87460, Finish.Brick));
        for (int bay = 0; bay < bays; bay++)
        {
            float x = (bay - ((bays - 1) / 2f)) * Bay;
            for (int storey = 1; storey < storeys; storey++)
            {
                Vector3 sill = new(x, 0, (storey * Storey) + 0.95f);
                mesh.Panel(sill - new Vector3(0, 0.02f, 0), 1.95f, 1.6f, shutters);
                Window(mesh, dice, sill, 1, 1.6f);
            }

            if (bay == bays / 2)
            {
                mesh.Panel(new(x, -0.03f, 0), 1.5f, 2.6f, Trim);
                mesh.Panel(new(x, -0.06f, 0), 1.15f, 2.4f, shutters.Times(0.5f));
            }
            else
            {
                Window(mesh, dice, new(x, 0, 0.6f), 1.8f, 2);
            }

            if (bay % 2 == 1 && bay < bays - 1)
            {
                mesh.Box(new(x, 1.9f, eaves + 0.6f), new(1.3f, 2.4f, 1.3f), wall);
                mesh.Taper(new(x, 2.1f, eaves + 1.9f), new(1.6f, 3.1f, 0.6f), new(0, 2.4f), roof);
                Window(mesh, dice, new(x, 0.7f, eaves + 0.8f), 0.85f, 0.95f);
            }
        }

        if (dice.Chance(0.5f))
        {
            Awning(mesh, width - 1.2f, Paint.Of(dice.Pick(0xB8443C, 0x3C7460, 0x3C608C)));
        }
    }

    private static void Window(Mesh mesh, Dice dice, Vector3 sill, float width, float height)
    {
        const float Frame = 0.08f;
        mesh.Panel(sill - new Vector3(0, 0.04f, Frame), width + Frame, height + (2 * Frame), Trim);
        Paint glass = Glass.Times(dice.Between(0.5f, 1.6f));
        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            Vector3 foot = sill + new Vector3(side * width / 4, -0.06f, 0);
            mesh.Panel(foot, (width / 2) - Frame, height * 0.66f, glass);
            mesh.Panel(foot + new Vector3(0, 0, height * 0.7f), (width / 2) - Frame, height * 0.3f, glass.Times(1.5f));
        }
    }

    private static void Awning(Mesh mesh, float width, Paint stripe)
    {
        int stripes = (int)(width / 0.4f) | 1;
        for (int i = 0; i < stripes; i++)
        {
            float left = width * (((float)i / stripes) - 0.5f), right = left + (width / stripes);
            mesh.Quad(new(left, -1.3f, 2.45f), new(right, -1.3f, 2.45f), new(right, 0, 3.1f), new(left, 0, 3.1f), i % 2 == 0 ? stripe : Trim);
        }
    }

    private static void Tower(Mesh mesh)
    {
        const float Width = 5, Height = 18.5f, Front = -Width / 2;
        Paint stone = Paint.Of(0xDCCDB0, Finish.Plaster), dark = Paint.Of(0x3A3C44);
        mesh.Box(Vector3.Zero, new(Width, Width, Height), stone);
        mesh.Box(new(0, 0, Height - 4), new(Width + 0.3f, Width + 0.3f, 0.3f), Trim);
        mesh.Box(new(0, 0, Height), new(Width + 0.6f, Width + 0.6f, 0.35f), Trim);
        mesh.Lathe(new(0, 0, Height), [(3, 0.35f), (1.7f, 1.6f), (0.1f, 6.5f), (0, 8)], 8, Paint.Of(0x6FA090, Finish.Plaster));
        mesh.Disc(new(0, Front - 0.05f, Height - 1.9f), 1.35f, dark);
        mesh.Disc(new(0, Front - 0.1f, Height - 1.9f), 1.15f, Trim);
        mesh.Panel(new(0, Front - 0.15f, Height - 1.9f), 0.16f, 1, dark);
        mesh.Panel(new(0.3f, Front - 0.15f, Height - 2), 0.75f, 0.18f, dark);
    }
}

using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Rendering;

/// <summary>The reflectance of the ground: paving, lawns, flower beds and the road.</summary>
internal sealed class Ground(int seed)
{
    private static readonly Vector3 Sandstone = Paint.Linear(0xCDBFA8), Granite = Paint.Linear(0xB0ACA6), Terracotta = Paint.Linear(0xBC9278);
    private static readonly Vector3 Kerb = Paint.Linear(0xDAD4C8), Asphalt = Paint.Linear(0x77787C), Marking = Paint.Linear(0xE6E4DC);
    private static readonly Vector3 Grass = Paint.Linear(0x74984C), DryGrass = Paint.Linear(0x98A650);

    private readonly ValueNoise noise = new(seed);

    /// <param name="footprint">Metres that one sample covers; finer detail is left out.</param>
    public Paint At(Vector3 world, float footprint)
    {
        var plan = Vector3.Transform(world, TownPlan.FromWorld);
        float x = plan.X, y = plan.Y;
        float toLawn = MathF.Min(TownPlan.ToLawn(x, y), TownPlan.Frontage + 14 - y);
        float toRoad = MathF.Abs(y - TownPlan.RoadMiddle) - TownPlan.RoadHalfWidth;
        Vector3 colour = toLawn < 0 ? Lawn(x, y, footprint) : toRoad < 0 ? Road(x, y - TownPlan.RoadMiddle, footprint) : Paving(x, y, footprint);
        float toKerb = MathF.Min(MathF.Abs(toLawn), MathF.Abs(toRoad));
        colour = Vector3.Lerp(colour, Kerb * (1 + (0.1f * noise.Cell(x, y))), Ramp.Line(toKerb, 0.3f, footprint));
        float wear = 1 + (0.2f * noise.Fractal(x, y, 7, footprint, 0.85f));
        return new(colour * wear, toLawn < -0.15f ? Finish.Leaves : Finish.Plain);
    }

    private Vector3 Lawn(float x, float y, float footprint)
    {
        float mown = 0.07f * Math.Clamp(3 * MathF.Sin((x + y) * 1.9f), -1, 1);
        float tufts = 0.45f * noise.Fractal(x + 90, y, 0.8f, footprint * 0.7f, 0.95f);
        return Vector3.Lerp(Grass, DryGrass, Ramp.Smooth(-0.3f, 0.7f, noise.Fractal(x, y + 50, 6, 0.3f))) * (1 + mown + tufts);
    }

    private Vector3 Road(float x, float y, float footprint)
    {
        const float CrossingHalfWidth = 2.2f;
        float tracks = 0.06f * MathF.Cos(y * MathF.Tau / 1.9f), repair = noise.Cell(x / 5, y / 1.9f) > 0.8f ? -0.14f : 0;
        Vector3 colour = Asphalt * (1 + tracks + repair + (0.2f * noise.Fractal(x, y, 0.5f, footprint * 0.7f, 1)));
        float zebra = Ramp.Line(Ramp.ToGrid(y, 1.05f), 0.55f, footprint) * Ramp.Inside(MathF.Abs(x) - CrossingHalfWidth, footprint);
        float dashes = MathF.Abs(x) > 4 ? Ramp.Line(MathF.Abs(y), 0.18f, footprint) * Ramp.Line(Ramp.ToGrid(x, 6), 3, footprint) : 0;
        return Vector3.Lerp(colour, Marking, MathF.Max(zebra, dashes) * (0.85f + (0.15f * noise.Smooth(3 * x, 3 * y))));
    }

    private Vector3 Paving(float x, float y, float footprint)
    {
        const float Ring = TownPlan.Rondel / 14;
        float radius = MathF.Sqrt((x * x) + (y * y));
        if (radius < TownPlan.Rondel)
        {
            int ring = (int)(radius / Ring);
            Vector3 stone = ring is 7 or 12 ? Terracotta : ring == 13 ? Granite : Sandstone;
            return Slabs(stone, MathF.Atan2(y, x) * (ring + 0.5f) * Ring, radius, new(0.8f, Ring), footprint);
        }

        bool isPavement = y > TownPlan.RoadMiddle - TownPlan.RoadHalfWidth - 2.2f;
        bool isBand = Ramp.ToGrid(y - 0.35f, 4.2f) < 0.35f;
        return Slabs(isPavement ? Granite : isBand ? Terracotta : Sandstone, x, y, new(1.1f, 0.7f), footprint);
    }

    /// <summary>Slabs in running bond, each of a slightly different stone.</summary>
    private Vector3 Slabs(Vector3 stone, float x, float y, Vector2 size, float footprint)
    {
        x += MathF.Floor(y / size.Y) * size.X * 0.5f;
        float joint = MathF.Max(Ramp.Line(Ramp.ToGrid(x, size.X), 0.04f, footprint), Ramp.Line(Ramp.ToGrid(y, size.Y), 0.04f, footprint));
        float tone = noise.Cell(x / size.X, y / size.Y), warmth = 0.04f * noise.Cell((x / size.X) + 300, y / size.Y);
        return stone * new Vector3(1 + warmth, 1, 1 - warmth) * (1 + (0.14f * tone)) * (1 - (0.55f * joint));
    }
}

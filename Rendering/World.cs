using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>The town as one large picture that knows each sample's depth, face and reflectance. Built once, then only read.</summary>
internal sealed class World
{
    /// <summary>The owner of a sample that shows no face. Faces own theirs by their index.</summary>
    public const int Sky = -1, Paving = -2, Lawn = -3;

    /// <summary>Metres ahead at which the ground gives way to the backdrop.</summary>
    private const float Farthest = 220;

    public const int SkyDirections = 12;

    private readonly ValueNoise noise;

    public World(int width, int height, SceneOptions options, Cores cores)
    {
        noise = new(options.Seed);
        float unit = MathF.Max(width, height * 4 / 3f);
        View = options.Sky
            ? new(15, 0.92f * unit, new(width / 2f, 0.235f * height))
            : new(27, 0.95f * unit, new(width / 2f, (0.5f * height) - (0.54f * unit)));
        (Nearness, Owners, Reflectance) = (new(width, height), new int[width * height], new Vector3[width * height]);

        var dice = new Dice(options.Seed);
        Houses.Build(Town, dice);
        StreetFurniture.Build(Town);
        var plants = new Plants(Town, dice, Math.Clamp(5 * SampleSize, 0.2f, 0.8f));
        plants.Build();
        for (int y = 0; y < height; y++)
        {
            Nearness.Row(y).Fill(MathF.Max(View.GroundNearness(y), 1 / Farthest));
            Owners.AsSpan(y * width, width).Fill(View.GroundNearness(y) > 1 / Farthest ? Paving : Sky);
        }

        View.Draw(Town.Faces, Nearness, Owners, 0);
        PaintSamples(new Ground(options.Seed), cores);

        // Added after the drawing, they cast shadows without hiding the square.
        plants.BuildNearCamera();
        Casters = [.. Town.Faces.Where(ShadowMap.IsWithinRange)];
    }

    public Viewpoint View { get; }

    public Mesh Town { get; } = new();

    public Face[] Casters { get; }

    public Plane Nearness { get; }

    public int[] Owners { get; }

    /// <summary>The colour under an even sky, so darker in corners and under trees.</summary>
    public Vector3[] Reflectance { get; }

    /// <summary>Metres that a sample covers at the fountain.</summary>
    public float SampleSize => TownPlan.ToWorld.Translation.Y / View.Focal;

    /// <summary>How bright a face is under an even sky: lighter on top and towards one side, so that solids keep their form.</summary>
    public static float FormShading(Vector3 normal) => 0.86f + (0.14f * normal.Z) - (0.12f * normal.X);

    public static Vector3 SkyDirection(int index)
    {
        const float GoldenAngle = 2.399963f;
        float radius = 0.92f * MathF.Sqrt((index + 0.5f) / SkyDirections);
        return new(radius * MathF.Cos(index * GoldenAngle), radius * MathF.Sin(index * GoldenAngle), MathF.Sqrt(1 - (radius * radius)));
    }

    private void PaintSamples(Ground ground, Cores cores)
    {
        using var workspace = new Workspace();
        Vector3[] directions = [.. Enumerable.Range(0, SkyDirections).Select(SkyDirection)];
        Face[] casters = [.. Town.Faces.Where(ShadowMap.IsWithinRange)];
        ShadowMap[] skylight = [.. directions.Select(direction => new ShadowMap(direction, 0.4f, casters, workspace))];
        cores.For(Nearness.Height, y =>
        {
            for (int x = 0, i = y * Nearness.Width; x < Nearness.Width; x++, i++)
            {
                if (Owners[i] == Sky)
                {
                    continue;
                }

                Vector3 point = View.PointAt(x, y, Nearness.Data[i]), normal = Vector3.UnitZ, colour;
                float footprint = point.Y / View.Focal;
                if (Owners[i] == Paving)
                {
                    Paint paint = ground.At(point, footprint * MathF.Sqrt(1 + (point.Y / View.Elevation)));
                    (colour, Owners[i]) = (paint.Colour, paint.Finish == Finish.Leaves ? Lawn : Paving);
                }
                else
                {
                    Face face = Town.Faces[Owners[i]];
                    (colour, normal) = (face.Paint.Colour * Texture(noise, face, point, footprint), face.Normal);
                }

                float open = 0.01f, all = 0.01f;
                for (int d = 0; d < SkyDirections; d++)
                {
                    float weight = MathF.Max(Vector3.Dot(normal, directions[d]), 0);
                    (open, all) = (open + (weight > 0 ? weight * skylight[d].Reach(point, normal) : 0), all + weight);
                }

                Vector3 lit = colour * FormShading(normal) * float.Lerp(0.5f, 1, open / all);
                Reflectance[i] = Vector3.Lerp(lit, new(0.5f, 0.58f, 0.68f), 0.5f * Ramp.Smooth(60, 260, point.Y));
            }
        });
    }

    /// <summary>What a face's finish multiplies its colour by, at a point that a sample of so many metres covers.</summary>
    public static float Texture(ValueNoise noise, Face face, Vector3 point, float footprint)
    {
        float along = (point.X * face.Normal.Y) - (point.Y * face.Normal.X), up = point.Z;
        float Courses(float length, float height, float variety) =>
            1 + (variety * noise.Cell((along / length) + (0.5f * MathF.Floor(up / height)), up / height))
            - (0.45f * Ramp.Line(Ramp.ToGrid(up, height), 0.2f * height, footprint)) + (0.25f * noise.Fractal(along, up, 3, 0.4f));

        return face.Paint.Finish switch
        {
            Finish.Plaster => 1 + (0.16f * noise.Fractal(along + point.Y, up * 0.5f, 2, footprint, 0.8f)),
            Finish.Brick => Courses(0.45f, 0.2f, 0.2f),
            Finish.Tiles => Courses(0.22f, 0.26f, 0.24f),
            Finish.Water => 1 + (0.5f * noise.Fractal(point.X, 1.5f * point.Y, 0.6f, footprint)),
            _ => 1,
        };
    }
}

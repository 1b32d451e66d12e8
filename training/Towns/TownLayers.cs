using System.Numerics;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Towns;

/// <summary>
/// A random town as layers from which the trainer mixes frames under any sun, sky, haze and camera. Seven describe the empty
/// town: its colour in red, green and blue, the share of the sky that reaches it, its distance (1 at the sky), how far it
/// faces up, and its kind (1 for level ground, -1 for leaves). Then each shot, with its own sun and visitors, has seven: the
/// colour, the share of the sky, the direct sun, the same without the visitors, and where they are.
/// </summary>
internal sealed class TownLayers
{
    private const int Shots = 6, Samples = Outlook.Width * Outlook.Height;
    private const int Sky = -1, Ground = -2;

    private readonly Dice dice;
    private readonly ValueNoise noise;
    private readonly Outlook outlook;
    private readonly List<Face> town;
    private readonly Plane nearness = new(Outlook.Width, Outlook.Height);
    private readonly int[] owners = new int[Samples];
    private readonly (Vector3 Low, Vector3 High) range;

    public TownLayers(int seed)
    {
        (dice, noise) = (new(seed), new(seed));
        outlook = new(dice);
        town = Fixtures.Build(outlook, dice).Faces;
        for (int y = 0; y < Outlook.Height; y++)
        {
            float ground = outlook.View.GroundNearness(y);
            nearness.Row(y).Fill(MathF.Max(ground, 1 / outlook.Far));
            owners.AsSpan(y * Outlook.Width, Outlook.Width).Fill(ground >= 1 / outlook.Far ? Ground : Sky);
        }

        outlook.View.Draw(town, nearness, owners, 0);
        Vector3[] seen = [.. Enumerable.Range(0, Samples).Select(i => SurfaceAt(i, nearness, owners, []).Point).Where((_, i) => owners[i] != Sky)];
        range = (seen.Aggregate(Vector3.Min), seen.Aggregate(Vector3.Max) + new Vector3(0, 0, 4));
    }

    public List<Plane> Render()
    {
        using var workspace = new Workspace();
        Surface[] empty = [.. Enumerable.Range(0, Samples).Select(i => SurfaceAt(i, nearness, owners, []))];
        ShadowMap[] skylight = [.. Enumerable.Range(0, World.SkyDirections).Select(d => Map(World.SkyDirection(d), 7, workspace))];
        float[] open = Array.ConvertAll(empty, surface => Openness(surface, skylight));
        List<Plane> layers =
        [
            .. Colours(empty),
            Light(empty, i => open[i]),
            Pixels(i => owners[i] == Sky ? 1 : 0.9f * empty[i].Point.Y / outlook.Far),
            Pixels(i => owners[i] == Sky ? 0 : empty[i].Normal.Z),
            Pixels(i => owners[i] == Ground ? 1 : owners[i] >= 0 && town[owners[i]].Paint.Finish == Finish.Leaves ? -1 : 0),
        ];
        for (int shot = 0; shot < Shots; shot++)
        {
            layers.AddRange(Shot(empty, open));
        }

        return layers;
    }

    private static float Openness(Surface surface, ShadowMap[] skylight)
    {
        float open = 0.01f, all = 0.01f;
        for (int d = 0; d < skylight.Length; d++)
        {
            float weight = MathF.Max(Vector3.Dot(surface.Normal, World.SkyDirection(d)), 0);
            (open, all) = (open + (weight > 0 ? weight * skylight[d].Reach(surface.Point, surface.Normal) : 0), all + weight);
        }

        return Upright(surface) * float.Lerp(0.2f, 1, open / all);
    }

    /// <summary>A wall sees half of the sky, and some light from the ground.</summary>
    private static float Upright(Surface surface) => 0.7f + (0.3f * surface.Normal.Z);

    private static Plane Pixels(Func<int, float> sample) => Plane.From(Outlook.Width / 2, Outlook.Height / 2, (x, y) =>
    {
        int i = 2 * ((y * Outlook.Width) + x);
        return (sample(i) + sample(i + 1) + sample(i + Outlook.Width) + sample(i + Outlook.Width + 1)) / 4;
    });

    private static IEnumerable<Plane> Colours(Surface[] surfaces) => Enumerable.Range(0, 3).Select(c => Pixels(i => surfaces[i].Colour[c]));

    /// <summary>Weighted by the colour, so that a pixel's colour times its light is the mean of its samples' products.</summary>
    private static Plane Light(Surface[] surfaces, Func<int, float> light) =>
        Pixels(i => surfaces[i].Colour.Y * light(i)).Combine(Pixels(i => surfaces[i].Colour.Y), (lit, colour) => lit / colour);

    private List<Plane> Shot(Surface[] empty, float[] open)
    {
        using var workspace = new Workspace();
        List<Face> visitors = Visitors.Build(outlook, dice).Faces;
        (Plane nearer, int[] visited) = (nearness.Clone(), [.. owners]);
        outlook.View.Draw(visitors, nearer, visited, town.Count);
        bool IsVisitor(int i) => visited[i] >= town.Count;
        Surface[] busy = [.. Enumerable.Range(0, Samples).Select(i => IsVisitor(i) ? SurfaceAt(i, nearer, visited, visitors) : empty[i])];

        float height = dice.Between(0.12f, 1.15f), turn = dice.Between(0, MathF.Tau);
        Vector3 toSun = new(MathF.Cos(height) * MathF.Cos(turn), MathF.Cos(height) * MathF.Sin(turn), MathF.Sin(height));
        ShadowMap sun = Map(toSun, dice.Between(1.2f, 3), workspace);
        float Direct(Surface surface) => Vector3.Dot(surface.Normal, toSun) is > 0 and float facing ? facing * sun.Reach(surface.Point, surface.Normal) : 0;
        Plane unvisited = Light(empty, i => Direct(empty[i]));
        sun.Add(CollectionsMarshal.AsSpan(visitors));

        // The ground beneath a vehicle loses the sky as well.
        var above = new ShadowMap(
            Vector3.Normalize(new(0.05f, 0.05f, 1)), MathF.Max(0.25f, 2 * outlook.SampleSize), CollectionsMarshal.AsSpan(visitors), workspace, range);
        float Ambient(int i) =>
            IsVisitor(i) ? Upright(busy[i]) * float.Lerp(0.6f, 1, open[i]) : open[i] * float.Lerp(0.25f, 1, above.Reach(busy[i].Point, busy[i].Normal));
        return [.. Colours(busy), Light(busy, Ambient), Light(busy, i => Direct(busy[i])), unvisited, Pixels(i => IsVisitor(i) ? 1 : 0)];
    }

    private ShadowMap Map(Vector3 toLight, float samplesPerTexel, Workspace workspace) =>
        new(toLight, samplesPerTexel * outlook.SampleSize, CollectionsMarshal.AsSpan(town), workspace, range);

    private Surface SurfaceAt(int sample, Plane depths, int[] owned, List<Face> visitors)
    {
        Vector3 point = outlook.View.PointAt(sample % Outlook.Width, sample / Outlook.Width, depths.Data[sample]);
        if (owned[sample] < 0)
        {
            return new(point, Vector3.UnitZ, new(0.2f));
        }

        Face face = owned[sample] < town.Count ? town[owned[sample]] : visitors[owned[sample] - town.Count];
        return new(point, face.Normal, face.Paint.Colour * MathF.Max(World.Texture(noise, face, point, point.Y / outlook.View.Focal), 0.1f));
    }

    private readonly record struct Surface(Vector3 Point, Vector3 Normal, Vector3 Colour);
}

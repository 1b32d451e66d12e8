using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>
/// A procedural town square seen from a roof, for the demo, benchmarks and tests. Making one costs
/// as much as some ten frames; any number of threads may then render from it.
/// </summary>
internal sealed class Scene
{
    /// <summary>Bounds the world's memory at 20 bytes a sample. A larger frame is an enlargement.</summary>
    private const double MostSamples = 5e6;

    private readonly World world;
    private readonly double samplesPerPixel;
    private readonly Homography homeToWorld;

    public Scene(SceneOptions options, Cores? cores = null)
    {
        Options = options;
        samplesPerPixel = Math.Min(options.Oversampling, Math.Sqrt(MostSamples / options.Width / options.Height) / options.Span);
        int Margin(int pixels) => (int)Math.Ceiling(pixels * samplesPerPixel * (options.Span - 1) / 2);
        int Samples(int pixels) => (int)Math.Ceiling(pixels * samplesPerPixel) + (2 * Margin(pixels));

        world = new(Samples(options.Width), Samples(options.Height), options, cores ?? Cores.One);
        homeToWorld = Homography.Scaling(samplesPerPixel, samplesPerPixel)
            .Then(Homography.Translation(Margin(options.Width), Margin(options.Height)));
    }

    public SceneOptions Options { get; }

    /// <param name="lender">Saves allocations, but the frame's pictures must then be asked for while it lives.</param>
    public RenderedFrame Render(Shot shot, Workspace? lender = null)
    {
        Homography frameToWorld = shot.FrameToHome.Then(homeToWorld);
        float blur = (float)(shot.Blur * samplesPerPixel);
        Rectangle window = Window(frameToWorld, (int)(3 * blur) + 3);
        var light = Daylight.At(shot.Time, shot.Overcast);
        var lens = new Lens(Options.Width, Options.Height, frameToWorld.Then(Homography.Translation(-window.X, -window.Y)), blur);
        var layers = new SceneLayers(() => lender?.Plane(window.Width, window.Height) ?? new(window.Width, window.Height));
        Shade(shot, light, window, layers);
        return new(shot, light, layers, lens);
    }

    /// <summary>The part of the world that a frame sees.</summary>
    private Rectangle Window(Homography frameToWorld, int margin)
    {
        (double X, double Y)[] corners =
        [
            frameToWorld.Apply(0, 0), frameToWorld.Apply(Options.Width, 0),
            frameToWorld.Apply(0, Options.Height), frameToWorld.Apply(Options.Width, Options.Height),
        ];
        int left = Math.Clamp((int)corners.Min(corner => corner.X) - margin, 0, world.Nearness.Width - 1);
        int top = Math.Clamp((int)corners.Min(corner => corner.Y) - margin, 0, world.Nearness.Height - 1);
        int right = Math.Clamp((int)corners.Max(corner => corner.X) + margin, left + 1, world.Nearness.Width);
        int bottom = Math.Clamp((int)corners.Max(corner => corner.Y) + margin, top + 1, world.Nearness.Height);
        return Rectangle.FromLTRB(left, top, right, bottom);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Shade(Shot shot, Daylight light, Rectangle window, SceneLayers layers)
    {
        using var workspace = new Workspace();
        Viewpoint view = world.View with { Vanishing = world.View.Vanishing - new Vector2(window.X, window.Y) };
        Plane nearness = workspace.Plane(window.Width, window.Height);
        int[] owners = workspace.Array<int>(nearness.Area);
        int WorldRow(int y) => ((window.Y + y) * world.Nearness.Width) + window.X;

        for (int y = 0; y < window.Height; y++)
        {
            world.Nearness.Data.AsSpan(WorldRow(y), window.Width).CopyTo(nearness.Row(y));
            world.Owners.AsSpan(WorldRow(y), window.Width).CopyTo(owners.AsSpan(y * window.Width));
        }

        List<Face> town = world.Town.Faces, traffic = Traffic.At(shot).Faces;
        view.Draw(traffic, nearness, owners, town.Count);
        ShadowMap? sun = light.CastsShadows ? new(light.ToSun, MathF.Max(1.3f * world.SampleSize, 0.06f), world.Casters, workspace) : null;
        sun?.Add(CollectionsMarshal.AsSpan(traffic));
        var sky = new SkyDome(Options.Seed, shot);
        var season = new Season(Options.Seed, shot);
        ReadOnlySpan<Face> townFaces = CollectionsMarshal.AsSpan(town), trafficFaces = CollectionsMarshal.AsSpan(traffic);
        Face level = default(Face) with { Normal = Vector3.UnitZ };
        for (int y = 0, i = 0; y < window.Height; y++)
        {
            for (int x = 0; x < window.Width; x++, i++)
            {
                int owner = owners[i];
                if (owner == World.Sky)
                {
                    Vector3 backdrop = sky.At((x - view.Vanishing.X) / view.Focal, (view.Vanishing.Y - y) / view.Focal);
                    layers.Set(i, backdrop, shadow: 0, slant: 1, isObject: false);
                    continue;
                }

                bool isTraffic = owner >= town.Count;
                ref readonly Face face = ref isTraffic ? ref trafficFaces[owner - town.Count] : ref owner >= 0 ? ref townFaces[owner] : ref level;
                Vector3 point = view.PointAt(x, y, nearness.Data[i]);
                Vector3 reflectance = isTraffic
                    ? face.Paint.Colour * World.FormShading(face.Normal)
                    : season.Dress(world.Reflectance[WorldRow(y) + x], point, face, owner == World.Lawn);
                float facing = Vector3.Dot(face.Normal, light.ToSun);
                float shadow = sun is null ? 0 : 1 - (sun.Reach(point, face.Normal) * Ramp.Smooth(0, 0.12f, facing));
                float slant = Math.Clamp((facing + 0.3f) / (MathF.Abs(light.ToSun.Z) + 0.3f), 0, 1.25f);
                layers.Set(i, reflectance, shadow, float.Lerp(1, slant, Options.Relief), isTraffic);
            }
        }
    }
}

using System.Collections.Concurrent;
using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public class SmoothingTests
{
    private const int Width = 240, Height = 160, Skyline = 60, Frames = 48;

    private static readonly Vector3 Red = new(200, 30, 30);

    [Fact]
    public void Light_and_clouds_are_steadied_while_a_van_keeps_its_colour_and_leaves_no_ghost()
    {
        Raster[] before = [.. Enumerable.Range(0, Frames).Select(Shot)], after = Film(light: null);
        static double Flicker(Raster[] film, int y) => film.Zip(film[1..]).Average(pair => Math.Abs(Patch(pair.First, 40, y).Y - Patch(pair.Second, 40, y).Y));

        Assert.All([20, 100], y => Assert.InRange(Flicker(after, y), 0, 0.15 * Flicker(before, y)));
        Assert.InRange(Vector3.Distance(Patch(after[20], 150, 110), Red), 0, 35);
        Assert.InRange(Vector3.Distance(Patch(after[21], 150, 110), Patch(after[30], 150, 110)), 0, 3);
    }

    [Fact]
    public void A_borrowed_light_colours_every_frame_and_what_its_frame_held_does_not_show_through()
    {
        var golden = new Vector3(1.2f, 0.95f, 0.7f);
        using Raster shot = Picture(20, golden), shown = Picture(20, Vector3.One);
        Raster[] plain = Film(light: null), lit = Film(new(Cells.Of(shot), Cells.Of(shown), Keyframes.Of(Enumerable.Range(8, 25), Shot)!));

        Assert.All([3, 40], frame => Assert.All([40, 150], x =>
            Assert.InRange(Vector3.Distance(Patch(lit[frame], x, 110) / Patch(plain[frame], x, 110), golden), 0, 0.06)));
    }

    [Fact]
    public void A_film_is_read_only_a_few_seconds_ahead()
    {
        ConcurrentBag<int> read = [];
        Moment? first = Keyframes.Along(100_000, 100_000 / 24.0, frame =>
        {
            read.Add(frame);
            return Shot(frame);
        }).First();

        Assert.NotNull(first);
        Assert.InRange(read.Max(), 1, 5 * 24);
    }

    private static Raster[] Film(BorrowedLight? light) => [.. Keyframes.Along(Frames, 2, Shot).Select((moment, frame) =>
    {
        Raster picture = Shot(frame);
        Steadying.Apply(picture, moment!, light);
        return picture;
    })];

    private static Raster Shot(int frame) => Picture(frame, new(frame % 2 == 0 ? 0.85f : 1.15f));

    /// <summary>Chequered ground under drifting clouds. A red van is in frame 20 alone.</summary>
    private static Raster Picture(int frame, Vector3 light)
    {
        var picture = new Raster(Width, Height);
        for (int i = 0; i < Width * Height; i++)
        {
            (int y, int x) = Math.DivRem(i, Width);
            Vector3 colour = light * (y < Skyline ? new Vector3(150, 170, 200) * (1 + (0.06f * MathF.Sin((x / 25f) + (2.4f * frame))))
                : frame == 20 && x is >= 146 and < 162 && y is >= 108 and < 120 ? Red
                : new Vector3(110, 115, 90) * (((x / 4) + (y / 4)) % 2 == 0 ? 0.8f : 1.2f));
            (picture.Data[3 * i], picture.Data[(3 * i) + 1], picture.Data[(3 * i) + 2]) = ((byte)colour.X, (byte)colour.Y, (byte)colour.Z);
        }

        return picture;
    }

    /// <summary>The mean of 8 × 8 pixels.</summary>
    private static Vector3 Patch(Raster picture, int left, int top) =>
        ColourVectors.ByChannel(c => (float)Enumerable.Range(0, 64).Average(i => picture.Row(top + (i / 8))[(3 * (left + (i % 8))) + c]));
}

using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Relighting;
using Evenlight.Rendering;

namespace Evenlight.Algorithms.Tests;

/// <summary>The parts of the gain, each against a plain reference or a planted truth.</summary>
public class LayerTests
{
    [Theory]
    [InlineData(1, 1, 2)]
    [InlineData(61, 23, 3)]
    [InlineData(203, 77, 32)]
    [InlineData(90, 40, 9)]
    public void Slicing_equals_plain_trilinear_interpolation(int width, int height, int step)
    {
        const int Levels = BilateralGrid.Levels;
        var random = new Random(width);
        var nodes = new Grid(width, height, step);
        Plane table = Plane.From(nodes.Width * Levels, nodes.Height, (_, _) => random.NextSingle());
        Plane levels = Plane.From(width, height, (_, _) => random.NextSingle() * (Levels - 1.001f)), sliced = new(width, height);
        using var workspace = new Workspace();
        var slicer = new GridSlicer(nodes, table.Data, workspace);
        for (int y = 0; y < height; y++)
        {
            slicer.Slice(y, levels.Data, y * width, sliced.Data, y * width);
        }

        float Weight(int pixel, int node, int count) => MathF.Max(1 - MathF.Abs(Math.Clamp(((pixel + 0.5f) / step) - 0.5f, 0, count - 1) - node), 0);
        Plane plain = Plane.From(width, height, (x, y) => Enumerable.Range(0, nodes.Width * nodes.Height).Sum(node =>
            Weight(x, node % nodes.Width, nodes.Width) * Weight(y, node / nodes.Width, nodes.Height) is > 0 and float weight
                ? weight * float.Lerp(table.Data[(node * Levels) + (int)levels[x, y]], table.Data[(node * Levels) + (int)levels[x, y] + 1], levels[x, y] % 1)
                : 0));
        Assert.All(Enumerable.Range(0, plain.Area), i => Assert.Equal(plain.Data[i], sliced.Data[i], 1e-4));
    }

    [Fact]
    public void Rows_of_the_gain_equal_its_planes_enlarged_whole()
    {
        // Cells of three pixels, and a width that ends within a vector and within a cell.
        var day = new RenderedDay(new SceneOptions { Width = 1363, Height = 130 });
        using var source = Raster.From(day.Scene.Render(RenderedDay.At(9.2)).Image);
        using var lit = LitFrame.Of(source, Homography.Identity, day.Backdrop, new(), Cores.One);
        using var workspace = new Workspace();
        (Gain gain, Grid grid, float offset) = (lit.Gain, day.Backdrop.Grid, PowerCode.Offset);
        static float Factor(float log) => MathF.Exp(log / PowerCode.Gamma);
        Plane Large(Plane cells) => Enlarger.Enlarge(grid, cells, workspace);
        Plane[] Factors(Opponent logs) => [.. Enumerable.Range(0, 3).Select(c => Large(logs.Channel(c, workspace).Map(Factor)))];
        (Plane share, Plane fine, Plane leeway) = (Large(gain.Share), Large(gain.Share.Combine(gain.Wanted, (part, log) => part * Factor(log))), Large(gain.Leeway.Map(Factor)));
        (Plane[] trims, Plane[] overUsual) = (Factors(gain.Trim), Factors(gain.Clean.Less(day.Backdrop.Scene.Logs, workspace)));
        var slicer = new GridSlicer(grid with { Step = gain.Base.Nodes.Step * grid.Step }, Array.ConvertAll(gain.Base.Tables[0], Factor), workspace);
        var rows = new GainRows(lit, workspace);
        var bases = new Plane(source.Width, 1);
        int rims = 0;
        for (int y = 0; y < source.Height; y++)
        {
            float Code(int c, int x) => lit.Frame[c][(y * source.Width) + x] + offset;
            slicer.Slice(y, Plane.From(source.Width, 1, (x, _) => BilateralGrid.Level(new(Code(0, x) + (2 * Code(1, x)) + Code(2, x)))[0]).Data, 0, bases.Data, 0);
            float[][] found = rows.Row(y);
            for (int x = lit.Frame.Coverage[y].Start; x < lit.Frame.Coverage[y].End; x++)
            {
                Vector<float> Gain(int c) => new(((bases[x, 0] * (1 - share[x, y])) + fine[x, y]) * trims[c][x, y]);
                Channels lifted = Shoulder.Apply(new(new(Code(0, x)), new(Code(1, x)), new(Code(2, x))), new(Gain(0), Gain(1), Gain(2)));
                foreach ((int c, float relit) in new[] { lifted.Red[0], lifted.Green[0], lifted.Blue[0] }.Index())
                {
                    float usual = (day.Backdrop.Picture[c][(y * source.Width) + x] + offset) * overUsual[c][x, y], most = MathF.Max(leeway[x, y], 1);
                    Assert.Equal(Math.Clamp(usual, relit / most, relit * most) - offset, found[c][x], 0.4);
                }

                rims += leeway[x, y] > 1.05f ? 1 : 0;
            }
        }

        Assert.InRange(rims, 100, source.Width * source.Height / 2);
    }

    [Fact]
    public void The_base_layer_follows_an_edge_that_the_frame_has_and_no_other()
    {
        using var workspace = new Workspace();
        Plane ones = Plane.From(512, 128, (_, _) => 1), levels = Plane.From(512, 128, (x, _) => x < 131 ? 3 : 10);
        Opponent wanted = Opponent.From(_ => Plane.From(512, 128, (x, _) => x < 131 ? 1.5f : x < 384 ? 0 : 1));

        Plane gain = BilateralGrid.Fit(new(wanted, ones, ones, ones, ones), levels, workspace).At(levels, workspace).Brightness;

        Assert.Equal(1.5, gain[130, 64] - gain[131, 64], 0.02);
        Assert.InRange(Enumerable.Range(132, 379).Max(x => MathF.Abs(gain[x + 1, 64] - gain[x, 64])), 0, 0.05);
    }

    [Fact]
    public void The_shoulder_rises_keeps_white_and_lets_nothing_clip()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 50; trial++)
        {
            Vector<float> gain = new(0.6f + (2 * random.NextSingle()));
            float[] curve = [.. Enumerable.Range(0, 256).Select(code => new Vector<float>(code + PowerCode.Offset))
                .Select(grey => Shoulder.Apply(new(grey, grey, grey), new(gain, gain, gain)).Red[0] - PowerCode.Offset)];

            Assert.InRange(curve[255], 240, 255.1);
            Assert.All(curve.Zip(curve.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, -0.25, 5));
            Assert.Equal((20 + PowerCode.Offset) * gain[0], curve[20] + PowerCode.Offset, 0.01);
        }
    }

    [Fact]
    public void A_wall_whose_red_is_clipped_does_not_turn_olive()
    {
        static Vector<float> Pixel(float value) => new(value + PowerCode.Offset);

        Channels cooled = Shoulder.Apply(new(Pixel(255), Pixel(235), Pixel(170)), new(new(0.7f), new(0.8f), new(0.9f)));

        Assert.InRange(cooled.Red[0] - cooled.Green[0], 3, 20);
    }

    [Theory]
    [InlineData(1.2f, 1, 1.2f)]
    [InlineData(1, 0.8f, 1)]
    [InlineData(1, 1.2f, 1.2f)]
    public void Contrast_that_the_gain_took_is_given_back_and_a_shadow_is_not(float source, float clean, float expected)
    {
        using var workspace = new Workspace();
        var random = new Random(8);
        Plane texture = Plane.From(256, 96, (_, _) => 0.5f * (random.NextSingle() - 0.5f)), none = new(256, 96);
        var clarity = new Clarity(new(new(texture, none, none), none, none), good: 0.9f);

        Plane lost = clarity.Lost(
            Plane.From(256, 96, (x, y) => (source * texture[x, y]) - (x < 128 ? 1.5f : 0)), texture.Map(log => clean * log), none.Map(_ => 1), workspace);

        Assert.Equal(expected, clean + (lost.Combine(texture, (more, log) => more * log).Where(_ => true).Sum() / texture.Where(_ => true).Sum(log => log * log)), 0.1);
        Assert.Equal(0, lost.Where(i => i % 256 is >= 122 and < 128).Average(), 0.02);
    }

    [Fact]
    public void A_car_gets_one_gain_and_a_field_of_new_snow_keeps_the_base_layer()
    {
        Plane Map(Func<int, int, float> at) => Plane.From(256, 96, at);
        Plane ones = Map((_, _) => 1), share = Map((_, _) => 0), fine = Map((_, _) => 0), baseLayer = Map((x, _) => x / 2 % 2);
        Plane change = Map((x, y) => x >= 128 || (x is >= 40 and < 52 && y is >= 40 and < 46) ? 1 : 0);
        Opponent logs = Opponent.From(_ => ones);

        SmallThings.Even(share, fine, baseLayer, new(logs, ones, ones, default, logs, new(ones, ones, ones, logs, change)));

        Assert.Equal((1, 0, 0), (share[45, 43], share[20, 43], share[220, 43]));
        Assert.All(Enumerable.Range(40, 12), x => Assert.Equal(0.5, fine[x, 43], 0.05));
    }

    [Fact]
    public void The_chromagenic_fit_explains_sun_and_shade_but_not_a_red_van()
    {
        var random = new Random(3);
        Plane ones = Plane.From(128, 96, (_, _) => 1), none = new(128, 96);
        var scene = new Scenery(Opponent.From(axis => Plane.From(128, 96, (_, _) => axis == 0 ? -1.2f - random.NextSingle() : 0.2f * random.NextSingle())), none, none);
        static Vector3 Difference(int x, int y) => x is >= 90 and < 100 && y is >= 40 and < 50 ? new(-0.6f, 1.2f, -0.7f) : x < 40 ? new(-1.4f, -0.7f, 0) : default;
        Opponent frame = Opponent.From(axis => Plane.From(128, 96, (x, y) => scene.Logs[axis][x, y] + Difference(x, y)[axis]));
        var comparison = new Comparison(frame, ones, ones, default, frame, new(ones, ones, ones, frame, none));
        var light = new Illumination(frame.Less(scene.Logs, new Workspace()), ones, ones, "") { Confirmed = ones.Clone() };

        ChromagenicFit.Of(comparison, scene).Limit(light.Light, light.Confirmed, comparison, scene, null);

        Assert.Equal((1, 1, 0), (light.Confirmed[20, 45], light.Confirmed[60, 45], light.Confirmed[95, 45]));
        Assert.Equal(-0.7, light.Light.Warmth[20, 45], 0.01);
        Assert.InRange(light.Light.Warmth[95, 45], 0, 0.6);
    }
}

using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests;

public class CanvasTests
{
    [Fact]
    public void Tiles_give_what_warping_whole_planes_gives_and_coverage_is_where_the_source_lies()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 20; trial++)
        {
            (int width, int height) = (random.Next(1, 400), random.Next(1, 120));
            Plane codes = Plane.From(random.Next(1, 400), random.Next(1, 120), (x, y) => MathF.Round(128 + (100 * MathF.Sin((x / 9f) + (y / 7f)))));
            using var source = new Raster(codes.Width, codes.Height);
            for (int i = 0; i < source.Pixels.Length; i++)
            {
                source.Data[i] = (byte)codes.Data[i / 3];
            }

            double wildness = trial % 2 == 0 ? 0.02 : 0.8;
            Homography toCanvas = Homography.Similarity(wildness * (random.NextDouble() - 0.5), 1 + (wildness * (random.NextDouble() - 0.5)), 50, 50)
                .Then(Homography.Translation(random.Next(-200, 200) / 7.0, random.Next(-90, 90) / 7.0));
            var expected = new Plane(width, height);
            Warp.Bicubic(codes, expected, toCanvas.Inverse());

            using var frame = CanvasFrame.Register(source, toCanvas, width, height, Cores.One);

            using Raster result = frame.ToRaster();
            double tolerance = SlightWarp.Suits(toCanvas.Inverse(), width, height) ? 1.8 : 0.8;
            for (int i = 0; i < width * height; i++)
            {
                (double x, double y) = toCanvas.Inverse().Apply(i % width, i / width);
                double inside = Math.Min(Math.Min(x, y), Math.Min(codes.Width - 1 - x, codes.Height - 1 - y)) + 0.5;
                (int start, int end) = frame.Coverage[i / width];
                Assert.True(Math.Abs(inside) < 1e-6 || inside > 0 == (i % width >= start && i % width < end));
                Assert.True(inside < 0.5 || Math.Abs(result.Data[(3 * i) + (i % 3)] - expected.Data[i]) < tolerance);
            }
        }
    }

    [Fact]
    public void A_slight_move_gives_what_the_general_warp_gives_up_to_the_borders_and_no_move_changes_nothing()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 120; trial++)
        {
            using var source = new Raster(random.Next(1, 700), random.Next(1, 60));
            (int width, int height) = (source.Width, source.Height);
            Plane[] codes = [.. Enumerable.Range(0, 3).Select(c => Plane.From(width, height, (x, y) =>
                source.Data[(3 * ((y * width) + x)) + c] = (byte)Math.Clamp(128 + (150 * MathF.Sin((x / 7f) + (y / 5f) + (2 * c))), 0, 255)))];
            double Within(double most) => trial % 10 == 0 ? 0 : most * ((2 * random.NextDouble()) - 1);

            // The slighter the move, the more vectors share their weights.
            double turn = 0.007 / (1 << (trial % 4));
            Homography toSource = Homography.FromRows(
                [1 + Within(turn), Within(turn), Within(0.9 * width), Within(turn), 1 + Within(turn), Within(0.8 * height), Within(1e-7), Within(1e-7), 1]);

            using var frame = CanvasFrame.Register(source, toSource.Inverse(), width, height, Cores.One);

            for (int c = 0; c < 3; c++)
            {
                var expected = new Plane(width, height);
                Warp.Bicubic(codes[c], expected, toSource);
                float[] errors = [.. Enumerable.Range(0, width * height)
                    .Where(i => i % width >= frame.Coverage[i / width].Start && i % width < frame.Coverage[i / width].End)
                    .Select(i => Math.Abs(frame[c][i] - Math.Clamp(expected.Data[i], 0, 255))).DefaultIfEmpty()];
                Assert.InRange(errors.Max(), 0, trial % 10 == 0 ? 0.01 : 4);
                Assert.InRange(errors.Average(), 0, 0.6);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(12)]
    public void Cells_are_block_means_and_enlarge_bilinearly(int step)
    {
        var grid = new Grid(7 * 12, 3 * 12, step);
        var pixels = new byte[(grid.CanvasWidth * grid.CanvasHeight) + Plane.Slack];
        new Random(step).NextBytes(pixels);
        Plane canvas = Plane.From(grid.CanvasWidth, grid.CanvasHeight, (x, y) => pixels[(y * grid.CanvasWidth) + x]);
        var cells = new Plane(grid.Width, grid.Height);

        grid.Average(pixels, cells);
        Assert.Equal(Resample.Resize(canvas, grid.Width, grid.Height).Pixels.ToArray(), cells.Pixels.ToArray(), Close);

        Enlarger.Enlarge(grid, cells, canvas);
        Assert.Equal(Resample.Resize(cells, canvas.Width, canvas.Height).Pixels.ToArray(), canvas.Pixels.ToArray(), Close);
    }

    [Fact]
    public void Filling_keeps_what_is_known_and_spreads_it_into_a_hole()
    {
        Plane known = Plane.From(75, 41, (x, y) => x is > 20 and < 50 && y is > 10 and < 30 ? 0 : 1);
        Plane values = Plane.From(75, 41, (x, y) => known[x, y] == 0 ? 1000 : x);

        PushPull.Fill(values, known);

        Assert.All(Enumerable.Range(0, values.Area), i => Assert.Equal(i % 75, values.Data[i], known.Data[i] == 1 ? 0 : 4.0));
    }

    [Fact]
    public void Selection_equals_sorting()
    {
        var random = new Random(8);
        for (int length = 1; length < 200; length++)
        {
            float[] values = [.. Enumerable.Range(0, length).Select(_ => (float)random.Next(length % 2 == 0 ? 5 : 1000))];
            float share = random.NextSingle();
            Assert.Equal(values.Order().ElementAt((int)(share * length)), Quantile.Of(values, share));
        }

        Assert.Equal(float.PositiveInfinity, Quantile.Median([float.PositiveInfinity, 1, float.PositiveInfinity]));
        Assert.Equal(float.NaN, Quantile.Median([float.NaN, float.NaN]));
    }

    private static bool Close(float a, float b) => Math.Abs(a - b) < 1e-3;
}

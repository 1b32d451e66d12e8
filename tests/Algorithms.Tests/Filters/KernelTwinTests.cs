using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Relighting;

namespace Evenlight.Algorithms.Tests;

/// <summary>Vector kernels against plain loops, at sizes that end anywhere in a vector.</summary>
public sealed class KernelTwinTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly Random random = new(24);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void A_box_filter_of_any_radius_is_the_mean_in_place_or_not() => ForSizes((width, height) =>
    {
        (Plane source, int radius) = (Noise(width, height), random.Next(7));
        Plane expected = Plane.From(width, height, (x, y) => Square(x - radius, y - radius, (2 * radius) + 1).Average(at => Edged(source, at)));
        AssertClose(expected, Blur.Box(source, radius, workspace));
        Blur.Box(source, source, radius);
        AssertClose(expected, source);
    });

    [Fact]
    public void Halving_takes_the_means_of_the_weighted_values() => ForSizes((width, height) =>
    {
        (Plane values, Plane weights) = (Noise(width, height), Noise(width, height));
        Plane Means(Plane plane) => Plane.From((width + 1) / 2, (height + 1) / 2, (x, y) => Square(2 * x, 2 * y, 2).Average(at => Edged(plane, at)));
        AssertClose(Means(values), PushPull.Shrink(values, 2, workspace));
        AssertClose(Means(values.Combine(weights, (a, b) => a * b)), PushPull.Shrink(values, 2, workspace, weights));
    });

    [Fact]
    public void Cells_that_overhang_repeat_the_last_pixels() => ForSizes((width, height) =>
    {
        var grid = new Grid(width, height, random.Next(1, 13));
        (Plane codes, byte[] bytes) = Codes(width, height);
        Plane cells = grid.Plane(workspace);
        grid.Average(bytes, cells);
        AssertClose(Plane.From(grid.Width, grid.Height, (x, y) => Square(x * grid.Step, y * grid.Step, grid.Step).Average(at => Edged(codes, at))), cells, 1e-3);
    });

    [Fact]
    public void Any_run_of_a_row_is_interpolated_bilinearly() => ForSizes((width, height) =>
    {
        var grid = new Grid(width, height, random.Next(1, 13));
        (Plane cells, var columns, int y, int start) = (Noise(grid.Width, grid.Height), new GridColumns(grid, workspace), random.Next(height), random.Next(width));
        (int end, float[] line) = (random.Next(start, width) + 1, Noise(grid.Width + 2, 1).Data);
        columns.Line(cells, y, start, end, line);
        for (int x = start; x < end; x++)
        {
            GridColumns.Place place = columns.At(x - (x % Lanes.Count));
            float expected = Bilinear(cells, grid.Step, x, y);
            Assert.Equal(expected, place.In(line)[x % Lanes.Count], 1e-5);
            Assert.True(place.MayExceed(line, expected - 1e-5f));
        }

        AssertClose(Plane.From(width, height, (x, y) => Bilinear(cells, grid.Step, x, y)), Enlarger.Enlarge(grid, cells, workspace));
    });

    [Fact]
    public void Sums_and_counts_stop_at_the_last_value() => ForSizes((width, height) =>
    {
        (Plane first, Plane second) = (Noise(width, height), Noise(width, height));
        (float[] a, float[] b) = (first.Pixels.ToArray(), second.Pixels.ToArray());
        Assert.Equal((float)a.Count(value => value > 0.3f) / a.Length, first.ShareAbove(0.3f));
        Assert.Equal(a.Zip(b, (x, y) => (double)x * y).Sum(), Spans.Dot(a, b), 1e-2);
        Spans.AddTo(first.Pixels, b);
        Assert.Equal(a.Zip(b, (x, y) => x + y), first.Pixels.ToArray());
    });

    [Fact]
    public void Floats_are_rounded_and_clipped_to_codes() => ForSizes((width, height) =>
    {
        Plane values = Noise(width, height).Map(value => MathF.Round(100_000 * MathF.Pow(value - 0.4f, 5)) + 0.25f);
        var codes = new byte[values.Area];
        Lanes.Narrow(values.Data, 0, codes);
        Assert.Equal(values.Pixels.ToArray().Select(value => (byte)Math.Clamp(MathF.Round(value), 0, 255)), codes);
    });

    [Fact]
    public void Channels_are_split_and_joined_without_loss() => ForSizes((width, height) =>
    {
        using var raster = new Raster(width, height);
        random.NextBytes(raster.Pixels);
        using var frame = CanvasFrame.From(raster);
        using Raster fromBytes = frame.ToRaster(), fromFloats = Raster.From(new RasterRows(raster, workspace));
        Assert.All(Enumerable.Range(0, 3 * width * height), i => Assert.Equal(raster.Data[i], frame[i % 3][i / 3]));
        Assert.Equal(raster.Pixels.ToArray(), fromBytes.Pixels.ToArray());
        Assert.Equal(raster.Pixels.ToArray(), fromFloats.Pixels.ToArray());
    });

    [Fact]
    public void Products_of_gradients_are_summed_over_every_other_row_of_a_cell() => ForSizes((width, height) =>
    {
        var grid = new Grid(width, height, random.Next(1, 7));
        using CanvasFrame frame = Frame(), usual = Frame();
        CanvasFrame Frame()
        {
            var picture = new CanvasFrame(width, height, default);
            random.NextBytes(picture[1]);
            return picture;
        }

        int Step(CanvasFrame picture, int x, int y, int dx, int dy)
        {
            int At(int column, int row) => picture[1][(Math.Clamp(row, 0, height - 1) * width) + column];
            return Math.Clamp(At(x + dx, y + dy) - At(x - dx, y - dy), -72, 72);
        }

        Plane Means(CanvasFrame a, CanvasFrame b) => Plane.From(grid.Width, grid.Height, (column, row) => Square(column * grid.Step, row * grid.Step, grid.Step)
            .Where(at => at.Y % grid.Step % 2 == 0)
            .Average(at => at.X < 1 || at.X > width - 2 ? 0f : (Step(a, at.X, at.Y, 1, 0) * Step(b, at.X, at.Y, 1, 0)) + (Step(a, at.X, at.Y, 0, 1) * Step(b, at.X, at.Y, 0, 1))));

        (Plane own, Plane other, Plane shared) = FullSizeCheck.Products(frame, usual, grid, workspace);
        AssertClose(Means(frame, frame), own, 0.01);
        AssertClose(Means(usual, usual), other, 0.01);
        AssertClose(Means(frame, usual), shared, 0.01);
    });

    private static IEnumerable<(int X, int Y)> Square(int left, int top, int side) => Enumerable.Range(0, side * side).Select(i => (left + (i % side), top + (i / side)));

    private static float Edged(Plane plane, (int X, int Y) at) => plane[Math.Clamp(at.X, 0, plane.Width - 1), Math.Clamp(at.Y, 0, plane.Height - 1)];

    private static float Bilinear(Plane cells, int step, int x, int y)
    {
        (float across, float down) = (((x + 0.5f) / step) - 0.5f, ((y + 0.5f) / step) - 0.5f);
        return Square((int)MathF.Floor(across), (int)MathF.Floor(down), 2).Sum(at => Edged(cells, at) * (1 - MathF.Abs(at.X - across)) * (1 - MathF.Abs(at.Y - down)));
    }

    private static void AssertClose(Plane expected, Plane actual, double tolerance = 1e-5)
    {
        Assert.True(expected.HasSizeOf(actual));
        Assert.Equal(expected.Pixels.ToArray(), actual.Pixels.ToArray(), (a, b) => Math.Abs(a - b) <= tolerance);
    }

    private void ForSizes(Action<int, int> check)
    {
        for (int width = 1; width <= 80; width++)
        {
            check(width, random.Next(1, 20));
        }
    }

    /// <summary>Its slack has noise too, which no result may depend on.</summary>
    private Plane Noise(int width, int height) => new(width, height, [.. Enumerable.Range(0, (width * height) + Plane.Slack).Select(_ => random.NextSingle())]);

    private (Plane Codes, byte[] Bytes) Codes(int width, int height)
    {
        var bytes = new byte[(width * height) + Plane.Slack];
        random.NextBytes(bytes);
        return (Plane.From(width, height, (x, y) => bytes[(y * width) + x]), bytes);
    }
}

using System.Globalization;
using System.Xml.Linq;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Evenlight.Cli.Tests;

public sealed class MeasureCommandTests(FinishedJob job) : IClassFixture<FinishedJob>, IDisposable
{
    private const int Width = 320, Height = 240;

    private static readonly Rectangle Lawn = new(60, 120, 200, 90), Whole = new(0, 0, Width, Height);

    private readonly TempFolder folder = new();

    private List<Dictionary<string, string>> Finished => new OutputFiles(job.Out).Rows.FindAll(row => row["status"] == "ok");

    [Fact]
    public async Task Each_row_is_what_the_original_shows_of_the_region_after_a_knock_too()
    {
        List<Dictionary<string, string>> rows = await MeasureAsync("--region", Mask("lawn", Lawn), Mask("all", Whole));

        Assert.Equal(2 * Finished.Count, rows.Count);
        Assert.All(Finished, frame => Assert.All([("lawn", Lawn), ("all", Whole)], ((string Name, Rectangle Box) region) =>
        {
            Dictionary<string, string> row = Assert.Single(rows, row => row["source"] == frame["source"] && row["region"] == region.Name);
            (double green, double share) = Directly(frame, region.Box);
            Assert.Equal(frame["time"], row["time"]);
            Assert.Equal(green, Number(row["gcc"]), tolerance: 0.001);
            Assert.Equal(share, Number(row["share"]), tolerance: 0.015);
        }));
        Assert.Contains(rows, row => Number(row["share"]) < 0.97);
    }

    [Fact]
    public async Task Days_give_the_ninetieth_percentile_of_each_window()
    {
        string mask = Mask("lawn", Lawn);
        List<Dictionary<string, string>> frames = await MeasureAsync("--region", mask), days = await MeasureAsync("--region", mask, "--days", "1");

        Assert.Equal(2, days.Count);
        Assert.All(days, day =>
        {
            double[] greens = [.. frames.Where(row => row["time"][..10] == day["time"][..10]).Select(row => Number(row["gcc"])).Order()];
            double rank = 0.9 * (greens.Length - 1);
            Assert.Equal(greens.Length, Number(day["frames"]));
            Assert.Equal(double.Lerp(greens[(int)rank], greens[(int)rank + 1], rank % 1), Number(day["gcc"]), tolerance: 2e-5);
        });
    }

    [Fact]
    public async Task A_regions_name_stays_text_in_the_table_and_the_plot()
    {
        string name = $"=1+1, {FinishedJob.Markup}";
        List<Dictionary<string, string>> rows = await MeasureAsync("--region", Mask(name, Lawn), "--product", "clean");

        Expect.All(rows, row => Assert.Equal($"'{name}", row["region"]));
        Assert.Contains(XDocument.Load(folder["frames.svg"]).Descendants(), element => element.Name.LocalName == "text" && element.Value == name);
    }

    [Theory]
    [InlineData(160, 10, "is 160 x 240, but view 1 is 320 x 240")]
    [InlineData(Width, 0, "is empty")]
    public async Task A_mask_that_cannot_serve_is_named_and_nothing_is_written(int width, int side, string cause)
    {
        string mask = Mask("trees", new(0, 0, side, side), width);
        ToolResult result = await Tool.RunAsync("measure", job.Out, "--region", mask, "--out", folder["frames.csv"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"{mask} {cause}", result.Errors);
        Assert.Equal([mask], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public async Task A_mask_that_is_black_inside_is_warned_of_and_measured_rightly_with_invert()
    {
        List<Dictionary<string, string>> wanted = await MeasureAsync("--region", Mask("lawn", Lawn));
        string mask = Mask("lawn", Lawn, isInverted: true);

        Assert.Contains("--invert", (await Tool.RunAsync("measure", job.Out, "--region", mask, "--out", folder["frames.csv"])).Errors);
        Assert.Equal(wanted, await MeasureAsync("--region", mask, "--invert"));
    }

    [Fact]
    public async Task PhenoCams_files_hold_the_plain_tables_values_of_the_hours_asked_for()
    {
        string[] flags = ["--region", Mask("square_DB_1000", Lawn), "--hours", "10:00-14:00"];
        List<Dictionary<string, string>> frames = await MeasureAsync(flags), days = await MeasureAsync([.. flags, "--days", "1"]);
        async Task<List<Dictionary<string, string>>> PhenoCamAsync(string title, params string[] more)
        {
            await Tool.SucceedAsync(["measure", job.Out, "--out", folder["network.csv"], "--phenocam", .. flags, .. more]);
            string[] lines = await File.ReadAllLinesAsync(folder["network.csv"]);
            Assert.Equal([$"# {title} for square", "#", "# Site: square", "# Veg Type: DB", "# ROI ID Number: 1000"], lines[1..6]);
            string[][] table = [.. lines.SkipWhile(line => line[0] == '#').Select(line => line.Split(','))];
            Assert.All(table, row => Assert.Equal(table[0].Length, row.Length));
            return [.. table[1..].Select(row => table[0].Zip(row).ToDictionary())];
        }

        Assert.Equal(Finished.Count(row => row["time"][11..13] is "10" or "11" or "12" or "13"), frames.Count);
        Assert.Equal(
            frames.Select(row => (row["time"][..19], row["gcc"])),
            (await PhenoCamAsync("ROI color statistics timeseries")).Select(row => ($"{row["date"]}T{row["local_std_time"]}", row["gcc"])));
        Assert.Equal(
            days.Select(row => (row["time"][..10], row["gcc"], row["frames"])),
            (await PhenoCamAsync("1-day summary product timeseries", "--days", "1")).Select(row => (row["date"], row["gcc_90"], row["image_count"])));
    }

    [Theory]
    [InlineData("No frame", "--hours", "01:00-02:00")]
    [InlineData("1 or 3", "--phenocam", "--days", "2")]
    public async Task Flags_that_leave_nothing_to_write_are_refused(string hint, params string[] flags)
    {
        string mask = Mask("lawn", Lawn);
        ToolResult result = await Tool.RunAsync(["measure", job.Out, "--region", mask, "--out", folder["frames.csv"], "--dates", folder["dates.csv"], .. flags]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(hint, result.Errors);
        Assert.Equal([mask], Directory.GetFiles(folder.Root));
    }

    public void Dispose() => folder.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>From the original's own pixels that land in the box, with no resampling.</summary>
    private (double Green, double Share) Directly(Dictionary<string, string> frame, Rectangle box)
    {
        using var original = Image.Load<Rgb24>(Path.Combine(job.Archive, frame["source"]));
        double[] h = [.. Enumerable.Range(0, 9).Select(i => Number(frame[$"h{1 + (i / 3)}{1 + (i % 3)}"]))];
        (double green, double all, double count) = (0, 0, 0);
        for (int i = 0; i < Width * Height; i++)
        {
            (int y, int x) = Math.DivRem(i, Width);
            int Landing(int row) => (int)Math.Round(((h[row] * x) + (h[row + 1] * y) + h[row + 2]) / ((h[6] * x) + (h[7] * y) + h[8]));
            if (box.Contains(Landing(0), Landing(3)) && original[x, y] is var pixel)
            {
                (green, all, count) = (green + pixel.G, all + pixel.R + pixel.G + pixel.B, count + 1);
            }
        }

        return (green / all, count / (box.Width * box.Height));
    }

    private string Mask(string name, Rectangle box, int width = Width, bool isInverted = false)
    {
        using var mask = Image.LoadPixelData<L8>(
            [.. Enumerable.Range(0, width * Height).Select(i => new L8(box.Contains(i % width, i / width) != isInverted ? byte.MaxValue : default))], width, Height);
        mask.SaveAsPng(folder[$"{name}.png"]);
        return folder[$"{name}.png"];
    }

    private async Task<List<Dictionary<string, string>>> MeasureAsync(params string[] flags)
    {
        await Tool.SucceedAsync(["measure", job.Out, "--out", folder["frames.csv"], .. flags]);
        return new OutputFiles(folder.Root).Rows;
    }
}

namespace Evenlight.Cli.Tests;

/// <summary>The slips of a first try, and what the tool says to each.</summary>
public sealed class NewUserTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("rnu frames --out results", "'run'")]
    [InlineData("time-lapse results", "'timelapse'")]
    [InlineData("chromagenic trian", "'train'")]
    [InlineData("run frames --output results", "'--out'")]
    [InlineData("run --shadow keep frames --out results", "'--shadows'")]
    [InlineData("run frames --out results --timezone=UTC", "'--time-zone'")]
    [InlineData("run . --out results --shadows kep", "'keep'")]
    [InlineData("scan . --time-zone Rome", "Europe/Rome")]
    public async Task A_mistyped_word_gets_the_one_that_was_meant(string line, string meant)
    {
        ToolResult result = await Tool.RunAsync(line.Split(' '));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"Did you mean {meant}?", result.Errors);
    }

    [Theory]
    [InlineData("it's frames.tar.xz", false, "tar -xf '")]
    [InlineData("frames.7z", true, "7z x ")]
    [InlineData("film.MOV", true, "film.MOV is left out")]
    [InlineData("frames.tar.gz", false, "damaged or cut short")]
    [InlineData("one.jpg", false, "evenlight deshadow ")]
    [InlineData("20210314_093000.jpg", true, "from 2021-03-14 09:30 to 2021-03-14 09:30")]
    public async Task What_gives_no_frames_is_refused_with_the_way_on_and_leaves_nothing(string file, bool givesFolder, string advice)
    {
        string path = Path.Combine(Directory.CreateDirectory(temp["archive"]).FullName, file);
        File.WriteAllText(path, "data");

        ToolResult result = await Tool.RunAsync("run", givesFolder ? temp["archive"] : path, "--out", temp["out"], "--from", "2022");

        Assert.Equal((givesFolder ? 1 : 2, ""), (result.ExitCode, result.Output));
        Assert.Contains(advice, result.Errors);
        Assert.False(Path.Exists(temp["out"]));
    }
}

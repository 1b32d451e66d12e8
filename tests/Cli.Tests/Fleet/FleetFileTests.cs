using System.Text;
using Evenlight.Algorithms;
using Evenlight.Jobs;

namespace Evenlight.Cli.Tests;

public sealed class FleetFileTests : IDisposable
{
    private const string Start = "out = \"results\"\n[cameras.a]\narchive = \"a\"\n";

    private const string Whole = """
        out = "results"   # beside this file
        threads = 1

        [defaults]
        stale-after = "2d"
        shadows = "keep"
        film = "--daily best --title 'x'"

        [cameras."Süd Tor"]
        archive = 'frames/süd'
        place = [45.46, 9.19]
        from = 2021-03-14
        exclude = ["*_ir.jpg", "test"]
        align = false
        retain = true

        [cameras]
        gate = { archive = "s3://site/gate/", shadows = "none", film = { out = "year.gif", smooth = true } }
        """;

    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("utf-8", "\n", false)]
    [InlineData("utf-8", "\r\n", true)]
    [InlineData("utf-16", "\r\n", true)]
    [InlineData("utf-16BE", "\r", true)]
    public void Every_flag_is_a_key_however_the_file_was_saved(string encoding, string newline, bool hasMark)
    {
        var saved = Encoding.GetEncoding(encoding);
        FleetPlan plan = Read([.. hasMark ? saved.GetPreamble() : [], .. saved.GetBytes(Whole.ReplaceLineEndings(newline))]);
        (CameraPlan south, CameraPlan gate) = (plan.Cameras[0], plan.Cameras[1]);

        Assert.Equal((Path.GetFullPath(folder["results/Süd Tor"]), Path.GetFullPath(folder["frames/süd"]), TimeSpan.FromDays(2)), (south.Folder, south.Archive, south.StaleAfter));
        Assert.Equal(
            ["align off", "exclude *_ir.jpg test", "from 2021-03-14", "place 45.46,9.19", "retain True", "shadows keep"],
            south.Values.Select(each => $"{each.Key} {string.Join(' ', each.Value)}").Order());
        Assert.True(south.Film is { Name: "film.mp4", Options.DailyBest: true });
        Assert.True(gate is { Archive: "s3://site/gate", Values.Count: 0, Film: { Name: "year.gif", Options: { Smooth: true, DailyBest: false } } });
    }

    [Theory]
    [InlineData("shadws = \"keep\"", "line 4, cameras.a.shadws: There is no such key. Did you mean shadows?")]
    [InlineData("shadows = \"blue\"", "line 4, cameras.a.shadows: --shadows takes")]
    [InlineData("retain = \"perhaps\"", "line 4, cameras.a.retain: It takes true or false")]
    [InlineData("stale-after = 2", "line 4, cameras.a.stale-after")]
    [InlineData("hide = \"missing.png\"", "line 4, cameras.a.hide")]
    [InlineData("film = \"../a.mp4\"", "line 4, cameras.a.film: A film lies in")]
    [InlineData("film.rotate = 45", "line 4, cameras.a.film.rotate")]
    [InlineData("archive = \"b\"", "line 4, archive")]
    [InlineData("include = \"C:\\frames\\q\"", "single quotes")]
    [InlineData("from = 2022\nto = 2021", "line 2, cameras.a: --from is later")]
    [InlineData("[defaults]\nhours = \"noon\"", "line 5, defaults.hours")]
    [InlineData("[cameras.A]\narchive = \"b\"", "line 4, cameras.A: It would share its folder with the camera a")]
    [InlineData("[cameras.\"../b\"]\narchive = \"b\"", "line 4, cameras.../b: A camera's name")]
    [InlineData("[cameras.\"\"]\narchive = \"b\"", "A camera's name")]
    [InlineData("[cameras.b]", "line 4, cameras.b: It has no key archive")]
    [InlineData("[[cameras.b]]", "single brackets")]
    [InlineData("[camera.b]", "Did you mean cameras?")]
    public void A_mistake_names_its_line_and_its_key(string more, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(Start + more))).Message);

    [Fact]
    public void A_file_in_an_older_encoding_is_refused_and_not_misread() =>
        Assert.Contains("line 4: This is not UTF-8", Assert.Throws<InputException>(() => Read(Encoding.Latin1.GetBytes($"{Start}include = \"süd\""))).Message);

    public void Dispose() => folder.Dispose();

    private FleetPlan Read(byte[] bytes)
    {
        File.WriteAllBytes(folder["fleet.toml"], bytes);
        return new FleetCommand().Read(folder["fleet.toml"], TomlEntries.Text(folder["fleet.toml"])).Plan;
    }
}

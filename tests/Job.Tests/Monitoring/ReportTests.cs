using System.Text.Json.Nodes;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public sealed class ReportTests
{
    [Fact]
    public void A_report_is_the_same_wherever_and_whenever_the_job_ran()
    {
        string WrittenAt(string started) => Write(ledger =>
        {
            ledger.Fill(500);
            ledger.Database.Execute("INSERT INTO facts VALUES ($1, $2)", Fact.Started, started);
            ledger.Update("bytes = 1", $"id % {started.Length} = 0");
        });

        Assert.Equal(WrittenAt("2020-01-01"), WrittenAt("2030-06-06T12:00"));
    }

    [Fact]
    public void A_large_report_is_bounded_and_holds_every_frame_that_its_page_can_open()
    {
        string html = Write(ledger => ledger.Fill(40_000));

        JsonNode data = DataOf(html);
        HashSet<long> held = [.. data["frames"]!.AsArray().Select(frame => (long)frame!["id"]!)];
        Assert.InRange(html.Length, 100_000, 4_000_000);
        Assert.Subset(held, Calendar.Examples(data["overview"]!["calendar"]!).ToHashSet());
        Assert.Subset(held, Trends.Examples(data["trends"]![0]!).ToHashSet());
        Assert.Contains((long)data["overview"]!["views"]![0]!["replacements"]![0]!["frame"]!, held);
    }

    [Fact]
    public void A_name_cannot_end_the_data_or_fill_in_the_template()
    {
        const string Name = "</script><!--{{script}}.jpg";

        Assert.Equal(Name, (string?)DataOf(Write(ledger => ledger.Add(Name, 1, null)))["frames"]![0]!["source"]);
    }

    private static string Write(Action<DirectLedger> fill)
    {
        using var temporary = new TempFolder();
        using (var ledger = new DirectLedger(temporary["out"]))
        {
            fill(ledger);
        }

        using var folder = OutputFolder.Claim(temporary["out"], []);
        Report.Write(folder, temporary["archive"]);
        return File.ReadAllText(folder.FullPath(OutputNames.Report));
    }

    private static JsonNode DataOf(string html) => JsonNode.Parse(html.Split("type=\"application/json\">")[1].Split("</script")[0])!;
}

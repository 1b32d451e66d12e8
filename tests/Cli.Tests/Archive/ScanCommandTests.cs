namespace Evenlight.Cli.Tests;

public sealed class ScanCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public async Task The_table_is_in_time_order_within_the_limits_and_holds_no_formula()
    {
        Touch("Süd, 2_20200331_2359.jpg", "=1+1_20200301_0800.jpg", "20200401_0000.jpg", "20200229_1200.jpg");
        ToolResult result = await Tool.RunAsync("scan", folder.Root, "--csv", "--from", "2020-03-01T08:00", "--to", "2020-03");
        Assert.Equal(
            "source,time\r\n./=1+1_20200301_0800.jpg,2020-03-01T08:00:00\r\n\"Süd, 2_20200331_2359.jpg\",2020-03-31T23:59:00\r\n", result.Output);
        Assert.Contains("from the names", result.Errors);
    }

    [Fact]
    public async Task A_doubtful_date_names_the_flag_that_settles_it()
    {
        Touch("03-04-2020 1200.jpg");
        Assert.Contains("--time-format mdy", (await Tool.RunAsync("scan", folder.Root)).Errors);
        foreach (string format in (string[])["mdy", "%m-%d-%Y", "MM-dd-yyyy HHmm"])
        {
            ToolResult settled = await Tool.RunAsync("scan", folder.Root, "--time-format", format);
            Assert.StartsWith("2020-03-04T12:00:00", settled.Output);
            Assert.Empty(settled.Errors);
        }
    }

    [Theory]
    [InlineData("--from", "03/04/2020")]
    [InlineData("--hours", "9-25")]
    [InlineData("--time-format", "%d.%m.%Y")]
    [InlineData("--include", "[z-a]")]
    public async Task A_value_that_makes_no_sense_is_refused_by_name(string flag, string value)
    {
        Touch("20200229_1200.jpg");
        ToolResult result = await Tool.RunAsync("scan", folder.Root, flag, value);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(flag, result.Errors);
    }

    [Fact]
    public async Task An_empty_archive_fails_and_a_missing_one_is_refused()
    {
        Assert.Equal(1, (await Tool.RunAsync("scan", folder.Root)).ExitCode);
        Assert.Equal(2, (await Tool.RunAsync("scan", folder["missing"])).ExitCode);
    }

    public void Dispose() => folder.Dispose();

    private void Touch(params string[] names) => Array.ForEach(names, name => File.WriteAllBytes(folder[name], []));
}

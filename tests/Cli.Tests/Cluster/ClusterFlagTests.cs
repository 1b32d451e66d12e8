using System.Net;
using System.Net.Sockets;
using Evenlight.Hosting;

namespace Evenlight.Cli.Tests;

public sealed class ClusterFlagTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("seed ARCHIVE --out OUT --listen 0.0.0.0:0", "0.0.0.0 is not loopback")]
    [InlineData("seed ARCHIVE --out OUT --http off --listen 127.0.0.1:TAKEN", "Cannot listen on 127.0.0.1:")]
    [InlineData("worker --join 127.0.0.1:TAKEN --credentials ARCHIVE/notes.txt", "is not a file that `evenlight credentials` made")]
    [InlineData("worker --join 127.0.0.1:TAKEN --threads 0", "--threads takes a whole number from 1")]
    [InlineData("worker --join 127.0.0.1:70000", "--join takes HOST:PORT")]
    public async Task Wrong_usage_gets_one_sentence(string line, string sentence)
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        Directory.CreateDirectory(folder["archive"]);
        File.WriteAllText(folder["archive/notes.txt"], "no key");
        string Fill(string word) => word.Replace("TAKEN", $"{((IPEndPoint)taken.LocalEndpoint).Port}")
            .Replace("OUT", folder["out"])
            .Replace("ARCHIVE", folder["archive"]);

        ToolResult result = await Tool.RunAsync([.. line.Split(' ').Select(Fill)]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(sentence, Assert.Single(result.Errors.Trim().Split('\n')));
    }

    [Fact]
    public async Task A_bad_variable_is_named_unless_the_command_line_overrides_it()
    {
        Dictionary<string, string> environment = new() { ["EVENLIGHT_MEMORY"] = "plenty", ["EVENLIGHT_JOIN"] = $"127.0.0.1:{Relay.FreePort()}" };
        using Tool refused = new(["worker"], environment), waiting = new(["worker", "--memory", "1G"], environment);

        Assert.StartsWith("evenlight: EVENLIGHT_MEMORY: --memory takes a size", (await refused.WaitAsync()).Errors);
        await Nodes.UntilSaysAsync(waiting, $"Waiting for a seed at {environment["EVENLIGHT_JOIN"]}.");
    }

    [Fact]
    public async Task Credentials_are_private_and_never_overwritten()
    {
        await Tool.SucceedAsync("credentials", "--out", folder["keys"]);
        string before = File.ReadAllText(folder["keys/seed.pem"]);

        Assert.Equal(2, (await Tool.RunAsync("credentials", "--out", folder["keys"])).ExitCode);

        Assert.Equal(before, File.ReadAllText(folder["keys/seed.pem"]));
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(folder["keys/worker.pem"]) == Private);

        // As a Windows editor might save it.
        File.WriteAllText(folder["saved.pem"], before.ReplaceLineEndings("\r\n"), System.Text.Encoding.Unicode);
        Assert.True(Credentials.IsSeed(Credentials.Load(folder["saved.pem"]).Certificate));
    }

    [Theory]
    [InlineData("700M", 700L << 20)]
    [InlineData(" 1.5 gb", 3L << 29)]
    [InlineData("2Gi", 2L << 30)]
    [InlineData("4096", 4096L)]
    [InlineData("-1G", null)]
    [InlineData("99999999999T", null)]
    public void Sizes_are_read_as_people_write_them(string text, long? bytes) => Assert.Equal(bytes, ByteSize.Parse(text));

    [Theory]
    [InlineData("Seed.example", "seed.example:7070")]
    [InlineData("[::1]:80", "[::1]:80")]
    [InlineData("10.0.0.1:0", "10.0.0.1:0")]
    [InlineData("::1", null)]
    [InlineData("a\"b:80", null)]
    [InlineData("http://seed:80", null)]
    public void Addresses_are_read_or_refused(string text, string? address) => Assert.Equal(address, HostPort.Parse(text, 7070)?.ToString());
}

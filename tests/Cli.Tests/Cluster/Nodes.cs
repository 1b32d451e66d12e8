using System.Text.RegularExpressions;

namespace Evenlight.Cli.Tests;

/// <summary>The processes of one test's cluster on loopback, killed when it is disposed. The seed does not compute.</summary>
internal sealed class Nodes(PlainRun plain) : IDisposable
{
    private readonly List<IDisposable> started = [];

    public TempFolder Folder { get; } = new();

    public int Port { get; } = Relay.FreePort();

    public static Task UntilSaysAsync(Tool tool, string text, int times = 1) => Tool.UntilAsync(
        () =>
        {
            bool said = Regex.Count(tool.Errors, Regex.Escape(text)) >= times;
            Assert.True(said || !tool.HasExited, $"It ended without saying '{text}': {tool.Errors}");
            return said;
        },
        $"'{text}'");

    public Tool Start(IEnumerable<string> args, IReadOnlyDictionary<string, string>? environment = null) => Keep(new Tool(args, environment));

    public Tool Seed(params string[] more) =>
        Start(["seed", plain.Archive, "--out", Folder["out"], "--listen", $"127.0.0.1:{Port}", "--threads", "0", "--http", "off", .. more]);

    public Tool Worker(string name, Wiretap? tap = null, params string[] more) => Start(
        ["worker", "--join", $"127.0.0.1:{tap?.Port ?? Port}", "--name", name, "--threads", "1", "--cache-dir", Folder["cache"], .. more]);

    /// <summary>A way to the seed that stalls in the middle of relighting, with a task running and another waiting.</summary>
    public Wiretap Stall(int upload = 12) => Keep(new Wiretap(Port) { HoldFromUpload = upload });

    public async Task AssertFinishesAsync(Tool seed)
    {
        ToolResult result = await seed.WaitAsync();
        Assert.True(result.ExitCode == 0, result.Errors);
        plain.AssertSame(Folder["out"]);
    }

    public void Dispose()
    {
        started.ForEach(thing => thing.Dispose());
        Folder.Dispose();
    }

    private T Keep<T>(T thing)
        where T : IDisposable
    {
        started.Add(thing);
        return thing;
    }
}

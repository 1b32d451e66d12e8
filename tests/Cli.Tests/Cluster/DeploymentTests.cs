using System.Net;
using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace Evenlight.Cli.Tests;

/// <summary>
/// Starts the real executable with the arguments and variables of each file in deploy/. Only paths and addresses are
/// changed, to a temporary folder and to free loopback ports.
/// </summary>
[Collection(nameof(ClusterRuns))]
public sealed partial class DeploymentTests(PlainRun plain) : IDisposable
{
    internal static readonly string Deploy = Repository.PathOf("deploy");

    private readonly Nodes nodes = new(plain);
    private readonly Dictionary<string, int> ports = [];

    public void Dispose() => nodes.Dispose();

    [Fact]
    public Task The_Compose_file_runs_a_job()
    {
        YamlNode services = Documents("compose.yaml")[0]["services"];
        static Unit Read(YamlNode service) => new(
            [.. Items(service["command"]).Select(word => word.ToString())],
            ((YamlMappingNode)service["environment"]).ToDictionary(pair => pair.Key.ToString(), pair => pair.Value.ToString()),
            []);

        return RunAsync(Read(services["seed"]), Read(services["worker"]));
    }

    [Fact]
    public Task The_Kubernetes_manifests_run_a_job_and_their_probes_answer()
    {
        static Unit Read(string file)
        {
            YamlNode container = Documents(file)[^1]["spec"]["template"]["spec"]["containers"][0];
            var named = Items(container["ports"]).ToDictionary(port => port["name"], port => port["containerPort"]);
            string Url(YamlMappingNode get) =>
                $"{(get.Children.TryGetValue("scheme", out YamlNode? scheme) ? scheme : "http")}://127.0.0.1:{named[get["port"]]}{get["path"]}";
            return new(
                [.. Items(container["args"]).Select(word => word.ToString())],
                Items(container["env"]).ToDictionary(variable => variable["name"].ToString(), variable => variable["value"].ToString()),
                [Url((YamlMappingNode)container["readinessProbe"]["httpGet"]), Url((YamlMappingNode)container["livenessProbe"]["httpGet"])]);
        }

        return RunAsync(Read("kubernetes/seed.yaml"), Read("kubernetes/worker.yaml"));
    }

    [Fact]
    public Task The_systemd_units_run_a_job() => RunAsync(Service("seed"), Service("worker"));

    [Fact]
    public async Task The_systemd_unit_of_a_fleet_keeps_its_camera_up_to_date()
    {
        await File.WriteAllTextAsync(nodes.Folder["fleet.toml"], $"out = 'out'\ncameras.north.archive = '{plain.Archive}'");
        await Tool.SucceedAsync("credentials", "--out", nodes.Folder["keys"]);
        await Nodes.UntilSaysAsync(await StartAsync(Service("fleet")), "frames are clean");
        plain.AssertSame(nodes.Folder["out/north"]);
    }

    [Fact]
    public async Task The_image_runs_the_tool_and_not_as_root()
    {
        string dockerfile = File.ReadAllText(Path.Combine(Deploy, "Dockerfile"));
        string Said(string instruction) =>
            Regex.Match(dockerfile, $"^{instruction} (.*)$", RegexOptions.Multiline).Groups[1].Value.Trim('[', ']', '"');

        Assert.Matches("^[1-9][0-9]*:", Said("USER"));
        Assert.Equal(Path.GetFileNameWithoutExtension(Tool.Executable), Said("ENTRYPOINT"));
        Assert.Contains("worker", await Tool.SucceedAsync(Said("CMD")));
    }

    private static Unit Service(string name)
    {
        ILookup<string, string> settings = File.ReadLines(Path.Combine(Deploy, "systemd", $"evenlight-{name}.service"))
            .Select(line => line.Split('=', 2))
            .ToLookup(parts => parts[0], parts => parts[^1]);
        return new(
            settings["ExecStart"].Single().Split(' ')[1..],
            settings["Environment"].Select(setting => setting.Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[1]),
            []);
    }

    private static List<YamlNode> Documents(string file)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(Path.Combine(Deploy, file))));
        return [.. stream.Documents.Select(document => document.RootNode)];
    }

    private static IList<YamlNode> Items(YamlNode sequence) => ((YamlSequenceNode)sequence).Children;

    [GeneratedRegex(@"[-\w.]+:([0-9]{4})\b")]
    private static partial Regex Address();

    private async Task RunAsync(Unit seed, Unit worker)
    {
        await Tool.SucceedAsync("credentials", "--out", nodes.Folder["keys"]);
        Tool first = await StartAsync(seed);
        await StartAsync(worker);
        await nodes.AssertFinishesAsync(first);
    }

    private async Task<Tool> StartAsync(Unit unit)
    {
        // A variable that the command does not know would be ignored in silence.
        string help = await Tool.SucceedAsync([.. unit.Arguments, "--help"]);
        Assert.All(unit.Variables.Keys, name => Assert.Contains($"{name}]", help));

        Tool tool = nodes.Start(
            unit.Arguments, unit.Variables.ToDictionary(variable => variable.Key, variable => Here(variable.Key, variable.Value)));
        foreach (Uri probe in unit.Probes.Select(url => new Uri(OnLoopback(url))))
        {
            // Off loopback the dashboard always has TLS, and on it none; the dashboard's own tests cover the former.
            Assert.Equal(
                unit.Variables.GetValueOrDefault("EVENLIGHT_HTTP")?.StartsWith("0.0.0.0", StringComparison.Ordinal) == true, probe.Scheme == "https");
            await Nodes.UntilSaysAsync(tool, $":{probe.Port}/");
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"http://{probe.Authority}{probe.AbsolutePath}")).StatusCode);
        }

        return tool;
    }

    private string Here(string variable, string value) => variable switch
    {
        "EVENLIGHT_ARCHIVE" => plain.Archive,
        "EVENLIGHT_OUT" => nodes.Folder["out"],
        "EVENLIGHT_FILE" => nodes.Folder["fleet.toml"],
        "EVENLIGHT_CACHE_DIR" => nodes.Folder["cache"],
        "EVENLIGHT_CREDENTIALS" => nodes.Folder[$"keys/{Path.GetFileName(value)}"],
        _ => OnLoopback(value),
    };

    /// <summary>Equal ports stay equal, so a worker finds the seed only if the files agree.</summary>
    private string OnLoopback(string text) => Address().Replace(text, address =>
    {
        ports.TryAdd(address.Groups[1].Value, Relay.FreePort());
        return $"127.0.0.1:{ports[address.Groups[1].Value]}";
    });

    private sealed record Unit(string[] Arguments, Dictionary<string, string> Variables, string[] Probes);
}

using System.Text;

namespace Evenlight.Cli.Tests;

[Collection(nameof(SourceRuns))]
public sealed class BucketTests(PlainRun plain, BucketTests.Store store) : IClassFixture<BucketTests.Store>, IDisposable
{
    private const string Address = "s3://cameras/north gate";

    private readonly TempFolder folder = new();

    [SkippableFact]
    public async Task A_bucket_that_throttles_and_drops_gives_the_folders_bytes_and_an_update_fetches_nothing()
    {
        using StoreRelay relay = await RelayAsync();
        relay.Fault = count => count % 9 == 2 ? StoreFault.Throttle : count % 9 == 5 ? StoreFault.Drop : StoreFault.None;
        ToolResult first = await RunAsync(relay, "run", Address, "--out", folder["out"]);
        Assert.True(first.ExitCode == 0, first.Errors);
        plain.AssertSame(folder["out"]);

        relay.Objects.Clear();
        Assert.Equal(0, (await RunAsync(relay, "update", folder["out"])).ExitCode);
        Assert.Empty(relay.Objects);
        Assert.DoesNotContain(
            Directory.GetFiles(folder["out"], "*", SearchOption.AllDirectories).Select(path => Encoding.Latin1.GetString(File.ReadAllBytes(path))).Append(first.Errors),
            text => text.Contains(StoreServer.Key, StringComparison.Ordinal) || text.Contains(StoreServer.Secret, StringComparison.Ordinal));
    }

    [SkippableFact]
    public async Task An_outage_stops_the_job_and_blames_no_frame_and_a_killed_one_resumes_on_a_cluster()
    {
        using StoreRelay relay = await RelayAsync();
        relay.Fault = count => count > 30 ? StoreFault.Drop : StoreFault.None;
        ToolResult stopped = await RunAsync(relay, "run", Address, "--out", folder["first"]);
        Assert.Equal(1, stopped.ExitCode);
        Assert.Contains($"Cannot read {Address}: the connection", stopped.Errors);
        Assert.DoesNotMatch("[1-9][0-9]* (failed|skipped)", stopped.Errors + (await Tool.RunAsync("status", folder["first"])).Output);

        using var nodes = new Nodes(plain);
        int asked = relay.Objects.Count;
        relay.Fault = count => count > asked + 30 ? StoreFault.Stall : StoreFault.None;
        using (var killed = new Tool(["run", Address, "--out", nodes.Folder["out"]], StoreServer.Variables(relay.Port)))
        {
            await Tool.UntilAsync(() => relay.Objects.Count > asked + 30, "the job's requests");
        }

        relay.Fault = _ => StoreFault.None;
        nodes.Worker("one");
        await nodes.AssertFinishesAsync(nodes.Start(
            ["seed", Address, "--out", nodes.Folder["out"], "--listen", $"127.0.0.1:{nodes.Port}", "--threads", "0", "--http", "off"], StoreServer.Variables(relay.Port)));
    }

    [SkippableFact]
    public async Task A_bucket_that_is_timed_by_EXIF_is_asked_only_for_the_times_of_new_objects()
    {
        using StoreRelay relay = await RelayAsync();
        await store.Server.CreateAsync("tagged");
        async Task PutAsync(string key, int hour)
        {
            using var picture = new Algorithms.Pixels.Raster(8, 8);
            picture.Pixels.Clear();
            await store.Server.PutAsync("tagged", key, Imaging.FrameCodec.EncodeJpeg(picture, tags: new(new DateTime(2024, 5, 1, hour, 0, 0), null)));
        }

        await Task.WhenAll(PutAsync("b.jpg", 9), PutAsync("a.jpg", 10));
        await RunAsync(relay, "run", "s3://tagged", "--out", folder["out"]);
        relay.Objects.Clear();
        await RunAsync(relay, "update", folder["out"]);
        Assert.Empty(relay.Objects);

        await PutAsync("c.jpg", 8);
        await RunAsync(relay, "update", folder["out"]);
        Assert.Equal([("c.jpg", "08"), ("b.jpg", "09"), ("a.jpg", "10")], new OutputFiles(folder["out"]).Rows.Select(row => (row["source"], row["time"][11..13])));
    }

    [SkippableTheory]
    [InlineData(Address, "WRONGKEY123", "access is denied")]
    [InlineData(Address, "", "No credentials were found")]
    [InlineData("s3://absent/x", StoreServer.Key, "no bucket absent")]
    [InlineData("s3://WRONGKEY123:a/b@cameras/x", StoreServer.Key, "without keys")]
    [InlineData("https://127.0.0.1/x?X-Amz-Credential=WRONGKEY123", StoreServer.Key, "without keys")]
    public async Task A_refusal_gives_its_cause_without_the_key_and_leaves_nothing(string address, string key, string cause)
    {
        using StoreRelay relay = await RelayAsync();
        using var tool = new Tool(["run", address, "--out", folder["out"]], StoreServer.Variables(relay.Port, key, key == "" ? "" : StoreServer.Secret));
        ToolResult result = await tool.WaitAsync();

        Assert.NotEqual(0, result.ExitCode);
        Assert.True(result.Errors.Contains(cause, StringComparison.Ordinal), result.Errors);
        Assert.DoesNotContain("WRONGKEY", result.Errors);
        Assert.False(Path.Exists(folder["out"]));
    }

    [SkippableFact]
    public async Task A_public_bucket_is_listed_through_all_its_pages_without_keys()
    {
        using StoreRelay relay = await RelayAsync();
        await store.Server.CreateAsync(StoreServer.Open);
        await Parallel.ForAsync(0, 1010, async (i, _) => await store.Server.PutAsync(StoreServer.Open, $"a/{new DateTime(2024, 1, 1).AddHours(i):yyyy/MM/dd_HHmm}.jpg", [1]));
        await store.Server.PutAsync(StoreServer.Open, "another/2024/01/01_0000.jpg", [1]);
        using var tool = new Tool(["scan", $"s3://{StoreServer.Open}/a/"], StoreServer.Variables(relay.Port, "", ""));
        string[] lines = (await tool.WaitAsync()).Output.Split('\n');

        Assert.Equal("2024-02-12T01:00:00  2024/02/12_0100.jpg", lines[1009].TrimEnd());
        Assert.StartsWith("1,010 frames", lines[1010]);
    }

    public void Dispose() => folder.Dispose();

    private static async Task<ToolResult> RunAsync(StoreRelay relay, params string[] args)
    {
        using var tool = new Tool(args, StoreServer.Variables(relay.Port));
        return await tool.WaitAsync();
    }

    private async Task<StoreRelay> RelayAsync()
    {
        await (store.Filling ??= FillAsync());
        return new(store.Server.Port);

        async Task FillAsync()
        {
            await store.Server.CreateAsync("cameras");
            await store.Server.PutFolderAsync("cameras", "north gate/", plain.Archive);
        }
    }

    /// <summary>Started by the first test that needs it, so that the tests are skipped where SeaweedFS is missing.</summary>
    public sealed class Store : IDisposable
    {
        private readonly Lazy<StoreServer> server = new(() => new(RequiredProgram.Find("weed")));

        internal StoreServer Server => server.Value;

        internal Task? Filling { get; set; }

        public void Dispose() => (server.IsValueCreated ? server.Value : null)?.Dispose();
    }
}

[CollectionDefinition(nameof(SourceRuns))]
public sealed class SourceRuns : ICollectionFixture<PlainRun>;

using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace Evenlight.Benchmarks;

/// <summary>
/// What an open dashboard costs a job: the same archive is run without one and with a client that asks for all that the page does.
/// Arguments: an archive, and the number of pairs of runs (3).
/// </summary>
internal static class DashboardBenchmark
{
    public static async Task<int> RunAsync(string[] args)
    {
        if (args.Length == 0)
        {
            await Console.Error.WriteLineAsync("Name an archive, such as the one that `evenlight demo` renders.");
            return 2;
        }

        List<double> alone = [], watched = [];
        for (int pair = 0; pair < (args.Length > 1 && int.TryParse(args[1], out int pairs) ? pairs : 3); pair++)
        {
            alone.Add(await TimeJobAsync(args[0], withPage: false));
            watched.Add(await TimeJobAsync(args[0], withPage: true));
        }

        Console.WriteLine($"Least time: {alone.Min():F2} s alone, {watched.Min():F2} s watched ({(watched.Min() / alone.Min()) - 1:+0.0%;-0.0%}).");
        return 0;
    }

    private static async Task<double> TimeJobAsync(string archive, bool withPage)
    {
        const string Notice = "Dashboard: ";
        using var folder = new TempFolder();
        string[] command = ["run", archive, "--out", folder.Root, "--http", withPage ? "127.0.0.1:0" : "off"];
        var start = new ProcessStartInfo(BuiltTool.Executable, command)
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };

        var clock = Stopwatch.StartNew();
        using Process job = Process.Start(start)!;
        Task page = Task.CompletedTask;
        while (await job.StandardError.ReadLineAsync() is string line)
        {
            page = line.StartsWith(Notice, StringComparison.Ordinal) ? ActAsPageAsync(new Uri(line[Notice.Length..])) : page;
        }

        await job.WaitForExitAsync();
        double seconds = clock.Elapsed.TotalSeconds;
        await page;
        return job.ExitCode == 0 ? seconds : throw new InvalidOperationException($"The job on {archive} exited with {job.ExitCode}.");
    }

    private static async Task ActAsPageAsync(Uri address)
    {
        using var client = new HttpClient { BaseAddress = address };
        await client.GetByteArrayAsync("");
        HashSet<string> cached = [];
        string? shown = null;
        await foreach (SseItem<string> item in SseParser.Create(await client.GetStreamAsync("api/events?include=activity,overview")).EnumerateAsync())
        {
            string[] featured = item.EventType == "overview"
                ? [.. JsonNode.Parse(item.Data)!["featured"]!.AsArray().Select(frame => $"{frame!["id"]}")]
                : [];
            if (featured.Length == 0)
            {
                continue;
            }

            shown ??= featured[0];
            foreach (string picture in featured.Select(id => $"{id}/clean?size=240")
                .Append($"{shown}/original").Append($"{shown}/clean").Where(cached.Add))
            {
                // The last overview comes as the server closes, when its pictures can no longer be had.
                await ((Task)client.GetByteArrayAsync($"api/frames/{picture}")).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}

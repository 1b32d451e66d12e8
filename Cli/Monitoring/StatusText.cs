using System.Text;
using System.Text.Json.Nodes;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>A job's status for a terminal. It reads parsed JSON, so that a folder and a dashboard are told alike.</summary>
internal static class StatusText
{
    private static readonly string[] Statuses = [FrameStatus.Ok, FrameStatus.Skipped, FrameStatus.Failed];

    public static string Line(JsonNode status)
    {
        JsonNode frames = status["frames"]!;
        string state = (string)status["state"]!;
        string phase = (string)status["phase"]!;
        string counts = string.Join(", ", Statuses.Where(name => (long)frames[name]! > 0).Select(name => $"{(long)frames[name]!:N0} {name}"));
        string?[] parts =
        [
            state == JobStatus.Running ? $"{Math.Floor(100 * (double)status["fraction"]!)}%" : null,
            $"{(long)frames["done"]!:N0} of {(long)frames["total"]!:N0} frames{(counts == "" ? "" : $" ({counts})")}",
            state == JobStatus.Running && (double?)status["framesPerSecond"] is > 0 and double rate ? $"{rate:N1} frames/s" : null,
            state == JobStatus.Running ? TimeLeft(status) : null,
            (bool?)status["waitingForWorkers"] == true ? $"waiting for workers; start one with: {status["joinCommand"]}" : null,
        ];
        return Printable($"{state}{(phase == state || phase == "working" ? "" : $" ({phase})")}: {string.Join(", ", parts.OfType<string>())}");
    }

    public static string Full(JsonNode status)
    {
        var text = new StringBuilder(Line(status)).AppendLine();
        if (status["cameras"] is null && status[Staleness.Field] is { } newest)
        {
            text.AppendLine(Printable($"Last good frame: {newest}"));
        }

        AppendTable(text, ["Camera", "State", "Clean", "Waiting", "Last good frame", ""], (status["cameras"]?.AsArray() ?? []).Select(camera => new[]
        {
            (string)camera!["name"]!, $"{camera["state"]}{((bool)camera["stale"]! ? ", stale" : "")}", $"{(long)camera["frames"]!["ok"]!:N0}",
            $"{(long)camera["frames"]!["pending"]!:N0}", (string?)camera[Staleness.Field] ?? "none", (string?)camera["trouble"] ?? "",
        }));
        AppendTable(text, ["Stage", "Done", "Of", ""], status["stages"]!.AsArray().Select(stage => new[]
        {
            (string)stage!["stage"]!, $"{(long)stage["done"]!:N0}", $"{(long)stage["total"]!:N0}", TimeLeft(stage) ?? "",
        }));
        AppendTable(text, ["Worker", "State", "Threads", "Load", "Memory", "Done", "Failed", "Running"],
            status["workers"]!.AsArray().Select(worker => new[]
        {
            (string)worker!["name"]!, (string)worker["state"]!, $"{worker["threads"]}", $"{100 * (double)worker["load"]!:F0}%",
            $"{(long)worker["memoryBytes"]! / 1e6:N0} MB", $"{(long)worker["tasksDone"]!:N0}", $"{(long)worker["tasksFailed"]!:N0}",
            string.Join(", ", worker["tasks"]!.AsArray().CountBy(task => (string)task!["stage"]!).Select(stage => $"{stage.Value} {stage.Key}")),
        }));
        return text.ToString();
    }

    private static string? TimeLeft(JsonNode node) => (double?)node["secondsLeft"] is > 0 and double seconds
        ? $"{(long)seconds / 3600}:{TimeSpan.FromSeconds(seconds):mm\\:ss} left"
        : null;

    /// <summary>A worker names itself, and must not steer the terminal by that.</summary>
    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    private static void AppendTable(StringBuilder text, string[] headings, IEnumerable<string[]> body)
    {
        string[][] rows = [headings, .. body];
        if (rows.Length == 1)
        {
            return;
        }

        int[] widths = [.. headings.Select((_, column) => rows.Max(row => row[column].Length))];
        text.AppendLine();
        foreach (string[] row in rows)
        {
            text.AppendLine(Printable(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
        }
    }
}

using System.Text.Json;

namespace Evenlight.Seed;

/// <summary>Writes <c>summary.json</c>. It holds no clock time and no path of the machine, so equal jobs give equal bytes.</summary>
internal static class SummaryJson
{
    public const string FileName = "summary.json";

    /// <summary>Of this file and of frames.csv. Added fields and columns do not raise it.</summary>
    private const int FormatVersion = 1;

    public static void Write(JobSummary summary, JobSettings settings, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("format_version", FormatVersion);
        json.WriteString("state", summary.Succeeded ? "done" : "failed");
        WriteFrames(json, summary.Frames);
        json.WriteString("time_rule", summary.TimeRule);
        WriteSettings(json, settings);
        WriteObjects(json, "views", summary.Views, view =>
        {
            json.WriteNumber("view", view.Id);
            json.WriteNumber("width", view.Width);
            json.WriteNumber("height", view.Height);
            json.WriteNumber("frames", view.Frames);
            json.WriteNumber("subsequences", view.Subsequences);
            json.WriteNumber("single_frames", view.SingleFrames);
            WriteTime(json, "first", view.First);
            WriteTime(json, "last", view.Last);
        });
        WriteObjects(json, "camera_changes", summary.CameraChanges, change =>
        {
            json.WriteNumber("view", change.View);
            json.WriteString("source", change.Source);
            WriteTime(json, "time", change.Time);
            json.WriteString("detail", change.Detail);
        });
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteFrames(Utf8JsonWriter json, Tallies frames)
    {
        json.WriteStartObject("frames");
        json.WriteNumber("total", frames.Total);
        foreach (string status in (string[])[FrameStatus.Ok, FrameStatus.Skipped, FrameStatus.Failed])
        {
            json.WriteNumber(status, frames[status]);
        }

        json.WriteEndObject();
        foreach (string status in (string[])[FrameStatus.Skipped, FrameStatus.Failed])
        {
            json.WriteStartObject(status);
            foreach (Tally tally in frames.Reasons(status))
            {
                json.WriteNumber(tally.Reason, tally.Frames);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteSettings(Utf8JsonWriter json, JobSettings settings)
    {
        json.WriteStartObject("settings");
        WriteTexts(json, "products", [.. settings.Products.Names(), ProductSets.Reflectance]);
        json.WriteString("method", settings.Method.Name());
        WriteTexts(json, "keep", settings.Keep.Order(StringComparer.Ordinal));
        json.WriteBoolean("ignore", settings.IgnoreMask is not null);
        json.WriteString("balance", settings.Balance);
        json.WriteString("shadows", settings.KeepsShadows ? "keep" : "remove");
        json.WriteString("format", settings.IsLossless ? "png" : "jpeg");
        json.WriteBoolean("denoise", settings.Denoise);
        json.WriteBoolean("filtered", settings.Filtered is not null);
        json.WriteBoolean("retain", settings.Retain);
        json.WriteString("align", settings.Aligns ? "on" : "off");
        json.WriteBoolean("protect", settings.ProtectMask is not null);
        json.WriteBoolean("hide", settings.HideMask is not null);
        json.WriteString("clock_shift", Durations.Text(settings.Scan.ClockShift));
        json.WriteEndObject();
    }

    private static void WriteTime(Utf8JsonWriter json, string name, DateTime? time) =>
        json.WriteString(name, time is null ? null : ScannedFile.Iso(time, null));

    private static void WriteTexts(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, List<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}

using System.Text;
using Evenlight.Seed;
using static Evenlight.Cli.Terminal;

namespace Evenlight.Cli;

/// <summary>The few lines that end a job.</summary>
internal static class SummaryText
{
    /// <summary>More would bury the rest; summary.json has them all.</summary>
    private const int MostCameraChanges = 5;

    private static readonly (string Label, string Status)[] Setbacks = [("Skipped", FrameStatus.Skipped), ("Failed", FrameStatus.Failed)];

    public static string Of(JobSummary summary, Products products, string folder, TimeSpan elapsed)
    {
        Tallies frames = summary.Frames;
        var text = new StringBuilder();
        void Line(string label, string value) => text.AppendLine(null, $"  {label,-8} {Printable(value)}");

        string done = $"{frames[FrameStatus.Ok]:N0} of {Counted(frames.Total, "frame")} done";
        text.AppendLine(summary.WasUpToDate ? $"Already up to date: {done}." : $"{done} in {ProgressLine.Duration(elapsed)}.");
        foreach ((string label, string status) in Setbacks.Where(each => frames[each.Status] > 0))
        {
            Line(label, string.Join(", ", frames.Reasons(status).Select(tally => $"{tally.Frames:N0} {tally.Reason}")));
        }

        if (frames[FrameStatus.Retired] is > 0 and long retired)
        {
            Line("Retired", $"{Counted(retired, "frame")} without an original, in {Path.Combine(folder, OutputNames.Retired)}");
        }

        if (summary.Views.Count > 0)
        {
            string size = summary.Views is [ViewSummary only] ? $" of {only.Width} x {only.Height}" : "";
            int subsequences = summary.Views.Sum(view => view.Subsequences);
            Line("Found", $"{Counted(summary.Views.Count, "view")}{size}, {Counted(subsequences, "subsequence")}");
        }

        foreach (CameraChangeSummary change in summary.CameraChanges.Take(MostCameraChanges))
        {
            Line("Camera", $"changed in view {change.View} at {change.Source}: {change.Detail}");
        }

        if (summary.Views.Sum(view => view.SingleFrames) is > 0 and long single)
        {
            Line("Note", $"{Counted(single, "frame")} had too few others for a median, so the single-frame method was used");
        }

        string[] made = frames[FrameStatus.Ok] == 0 ? [] : [.. products.Names(), ProductSets.Reflectance];
        string pictures = string.Concat(made.Select(name => $"{name}/, "));
        Line("Results", $"{folder} ({pictures}{FramesCsv.FileName})");
        Line("Report", Path.Combine(folder, OutputNames.Report));
        return text.ToString();
    }

    private static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}

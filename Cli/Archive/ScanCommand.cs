using System.CommandLine;
using System.Text;
using CsvHelper;
using Evenlight.Seed;
using static Evenlight.Cli.Terminal;

namespace Evenlight.Cli;

/// <summary><c>evenlight scan</c>: what a job would read, in order.</summary>
internal static class ScanCommand
{
    public static Command Create()
    {
        var archive = new Argument<string>("ARCHIVE") { Description = "A folder of frames, a video, a ZIP or tar file, or s3://BUCKET/PREFIX." };
        var csv = new Option<bool>("--csv") { Description = "Print a table with the columns source and time." };
        var flags = new SettingFlags([.. ScanSettings.Times, .. ScanSettings.Limits]);
        var command = new ExampleCommand(
            "scan", "List the frames that would be read, in order, and say where their times come from.", "evenlight scan webcam --hours 9-15")
        {
            archive,
            csv,
        };
        flags.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            ScannedArchive scanned = ArchiveScanner.Scan(parsed.GetRequiredValue(archive), flags.ReadScan(parsed), cancellation);
            Print(scanned, parsed.GetValue(csv), cancellation);
            return Task.FromResult(scanned.Count > 0 ? ExitCode.Done : ExitCode.Failed);
        });
        return command;
    }

    private static void Print(ScannedArchive scanned, bool asCsv, CancellationToken cancellation)
    {
        // The console's own writer flushes every line, and on Windows is not UTF-8.
        Encoding encoding = Console.IsOutputRedirected ? new UTF8Encoding(false) : Console.Out.Encoding;
        using (var output = new StreamWriter(Console.OpenStandardOutput(), encoding, 1 << 16))
        {
            using CsvWriter? table = asCsv ? CsvTable.Begin(output, "source", "time") : null;
            foreach (ScannedFile file in scanned)
            {
                cancellation.ThrowIfCancellationRequested();
                if (table is null)
                {
                    output.WriteLine(file.Time is null ? Printable(file.Source) : $"{file.IsoTime}  {Printable(file.Source)}");
                }
                else
                {
                    table.WriteField(CsvTable.PathField(file.Source));
                    table.WriteField(file.IsoTime);
                    table.EndRecord();
                }
            }

            // The account is part of the listing for people, but must stay out of a table.
            (asCsv ? Console.Error : output).WriteLine(Summary(scanned));
        }

        foreach (string warning in scanned.Warnings)
        {
            Console.Error.WriteLine($"Warning: {Printable(warning)}");
        }
    }

    private static string Summary(ScannedArchive scanned)
    {
        string found = scanned.Count == 0
            ? "No frames were found."
            : $"{scanned.Count:N0} {(scanned.Count == 1 ? "frame" : "frames")}. {scanned.Explanation}";
        string leftOut = scanned.LeftOut.Count == 0 ? "" : $" Left out: {string.Join(", ", scanned.LeftOut.Select(kind => $"{kind.Key} ({kind.Value:N0})"))}.";
        return Printable($"{found}{leftOut} {(scanned.Count == 0 ? scanned.Advice : "")}".TrimEnd());
    }
}

using System.Globalization;
using CsvHelper;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Writes <c>frames.csv</c>: a row for every frame, in time order.</summary>
internal static class FramesCsv
{
    public const string FileName = "frames.csv";

    /// <summary>The same table of the frames that are retired.</summary>
    public const string OfRetired = $"{OutputNames.Retired}/{FileName}";

    private const string Query = $"""
        SELECT source, time, offset_minutes, status, reason, frames.view, subsequence, {Row.PoseColumns}, {Row.ProductColumns}, reflectance,
            detail, sun_r, sun_g, sun_b, shade_r, shade_g, shade_b, shadow_share, method, detection, altered, sun_elevation, sun_azimuth
        FROM frames LEFT JOIN subsequences ON subsequences.id = subsequence WHERE (status = '{FrameStatus.Retired}') = $1 ORDER BY position
        """;

    private static readonly string[] Columns =
    [
        "source", "time", "status", "reason", "view", "subsequence", "h11", "h12", "h13", "h21", "h22", "h23", "h31", "h32", "h33",
        "clean", "mask", "reflectance", "registered", "illumination", "invariant",
        "detail", "sun_r", "sun_g", "sun_b", "shade_r", "shade_g", "shade_b", "shadow_share", "method", "detection",
        "altered", "change", "diagnostics", "sun_elevation", "sun_azimuth",
    ];

    public static void Write(Database ledger, bool isOfRetired, Stream stream, CancellationToken cancellation)
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        using CsvWriter table = CsvTable.Begin(text, Columns);
        foreach (string?[] fields in ledger.Stream(Query, Fields, isOfRetired))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (string? field in fields)
            {
                table.WriteField(field);
            }

            table.EndRecord();
        }
    }

    private static string?[] Fields(Row row)
    {
        string? Whole() => row.OptionalNumber()?.ToString(CultureInfo.InvariantCulture);
        string? Exact() => row.OptionalReal()?.ToString(CultureInfo.InvariantCulture);
        string? Rounded() => row.OptionalReal()?.ToString("F4", CultureInfo.InvariantCulture);
        string? Degrees() => row.OptionalReal()?.ToString("F2", CultureInfo.InvariantCulture);

        string source = CsvTable.PathField(row.Text());
        string time = ScannedFile.Iso(row.Time(), row.OptionalNumber() is long minutes ? TimeSpan.FromMinutes(minutes) : null);
        string?[] place = [row.Text(), row.OptionalText(), Whole(), Whole()];
        string?[] pose = [Exact(), Exact(), Exact(), Exact(), Exact(), Exact(), Exact(), Exact(), Exact()];
        ProductPaths paths = row.Products();
        return
        [
            source, time, .. place, .. pose,
            paths.Clean, paths.Mask, row.OptionalText(), paths.Registered, paths.Illumination, paths.Invariant,

            // The cause of a failure may begin with the file's name.
            CsvTable.PathField(row.OptionalText() ?? ""),
            Rounded(), Rounded(), Rounded(), Rounded(), Rounded(), Rounded(), Rounded(), row.OptionalText(), row.OptionalText(),
            Rounded(), paths.Change, paths.Diagnostics, Degrees(), Degrees(),
        ];
    }
}

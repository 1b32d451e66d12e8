using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>All that the ledger knows of one frame, as JSON.</summary>
internal static class FrameRecord
{
    /// <summary>The status shown for any frame that has no final one yet.</summary>
    public const string Pending = "pending";

    /// <summary>How far alignment moves the centre of the source from the centre of the canvas, across and down, in canvas pixels.</summary>
    public const string ShiftColumns = $"""
        (h11 * {CentreX} + h12 * {CentreY} + h13) / {CentreDepth} - (v.width - 1) / 2.0,
        (h21 * {CentreX} + h22 * {CentreY} + h23) / {CentreDepth} - (v.height - 1) / 2.0
        """;

    private const string CentreX = "(f.width - 1) / 2.0";
    private const string CentreY = "(f.height - 1) / 2.0";
    private const string CentreDepth = $"(h31 * {CentreX} + h32 * {CentreY} + h33)";

    private static readonly string[] ProductNames = ["clean", "mask", "reflectance", "registered", "illumination", "invariant", "change", "diagnostics"];

    public static JsonObject? Find(LedgerSnapshot ledger, long id) => ledger.Database.List(Select(ledger), Read, id).FirstOrDefault();

    private static string Select(LedgerSnapshot ledger) => $"""
        SELECT f.id, source, time, offset_minutes, status, reason, detail, f.width, f.height, f.view, subsequence, v.width, v.height,
            {Row.PoseColumns}, {ShiftColumns}, sun_r, sun_g, sun_b, shade_r, shade_g, shade_b, shadow_share, {ledger.Since(2, "altered")},
            detection, clean, mask, CASE status WHEN '{FrameStatus.Ok}' THEN reflectance END, registered, illumination, invariant,
            {ledger.Since(2, "change")}, {ledger.Since(2, "diagnostics")}, {ledger.Since(4, "correction")}, {ledger.Since(4, "nullif(gone, 0)")}
        FROM frames f LEFT JOIN views v ON v.id = f.view LEFT JOIN subsequences s ON s.id = subsequence
        WHERE f.id = $1 AND status <> '{FrameStatus.Retired}'
        """;

    private static JsonObject Read(Row row) => new()
    {
        ["id"] = row.Number(),
        ["source"] = row.Text(),
        ["time"] = Time(row.Time(), row.OptionalNumber()),
        ["status"] = row.Text() is var status and not (FrameStatus.New or FrameStatus.Placed) ? status : Pending,
        ["reason"] = row.OptionalText(),
        ["detail"] = row.OptionalText(),
        ["width"] = row.OptionalNumber(),
        ["height"] = row.OptionalNumber(),
        ["view"] = row.OptionalNumber(),
        ["subsequence"] = row.OptionalNumber(),
        ["canvas"] = (row.OptionalNumber(), row.OptionalNumber()) is (long width, long height)
            ? new JsonObject { ["width"] = width, ["height"] = height }
            : null,
        ["homography"] = Numbers(row, 9, digits: 11),
        ["shift"] = Numbers(row, 2, digits: 3),
        ["sun"] = Numbers(row, 3, digits: 4),
        ["shade"] = Numbers(row, 3, digits: 4),
        ["shadowShare"] = Json.Rounded(row.OptionalReal(), 4),
        ["altered"] = Json.Rounded(row.OptionalReal(), 4),
        ["detection"] = row.OptionalText(),
        ["products"] = ProductPaths(row),
        ["correction"] = row.OptionalText(),
        ["originalGone"] = row.OptionalNumber() is null ? null : true,
    };

    private static string? Time(DateTime? time, long? offsetMinutes) =>
        time is null ? null : ScannedFile.Iso(time, offsetMinutes is long minutes ? TimeSpan.FromMinutes(minutes) : null);

    private static JsonArray? Numbers(Row row, int count, int digits)
    {
        var numbers = new JsonArray();
        for (int i = 0; i < count; i++)
        {
            numbers.Add(Json.Rounded(row.OptionalReal(), digits));
        }

        return numbers.Contains(null) ? null : numbers;
    }

    private static JsonObject ProductPaths(Row row)
    {
        var paths = new JsonObject();
        foreach (string name in ProductNames)
        {
            if (row.OptionalText() is string path)
            {
                paths[name] = path;
            }
        }

        return paths;
    }
}

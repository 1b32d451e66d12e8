using System.Globalization;
using System.Text.Json.Nodes;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>Values as the API and the report write them. Both are built as nodes: a serializer costs more to start than a report to write.</summary>
internal static class Json
{
    /// <summary>Null for what JSON cannot hold, which is how a missing measure comes out.</summary>
    public static JsonNode? Rounded(double? value, int digits) => value is double known && double.IsFinite(known) ? Math.Round(known, digits) : null;

    /// <summary>A time of the ledger, which is on the camera's clock.</summary>
    public static JsonNode? CameraTime(long? milliseconds) => milliseconds is long known and not IndexedFrame.NoTime
        ? ScannedFile.Iso(DateTimeOffset.FromUnixTimeMilliseconds(known).DateTime, null)
        : null;

    public static JsonNode? Instant(DateTimeOffset? time) => time?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture);

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    public static string Name(this Enum value) => value.ToString().ToLowerInvariant();
}

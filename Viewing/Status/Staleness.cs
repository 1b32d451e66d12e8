using System.Globalization;
using System.Text.Json.Nodes;

namespace Evenlight.Viewing;

/// <summary>Tells from a status whether a camera has stopped giving good frames.</summary>
internal static class Staleness
{
    public const string Field = "lastGoodFrame";

    /// <summary>More than any two time zones differ by. A frame that is further ahead has a wrong clock, and shows nothing.</summary>
    private static readonly TimeSpan FurthestAhead = TimeSpan.FromDays(2);

    /// <summary>A time without an offset is taken to be on this machine's clock.</summary>
    public static DateTimeOffset? LastGood(JsonNode status) =>
        DateTimeOffset.TryParse((string?)status[Field], CultureInfo.InvariantCulture, DateTimeStyles.AssumeLocal, out DateTimeOffset time) ? time : null;

    /// <summary>A camera that has no good frame is stale.</summary>
    public static bool IsStale(JsonNode status, TimeSpan after, DateTimeOffset now) => now - LastGood(status) is not { } age || age > after || -age > FurthestAhead;
}

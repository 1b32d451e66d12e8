using System.Globalization;
using Evenlight.Seed;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>Reads the API's query parameters, and refuses one that makes no sense by its name.</summary>
internal static class QueryValues
{
    private static readonly string[] Statuses = [FrameStatus.Ok, FrameStatus.Skipped, FrameStatus.Failed, FrameRecord.Pending];

    public static long? Number(this IQueryCollection query, string name, long least, long most) => (string?)query[name] switch
    {
        null => null,
        string text when long.TryParse(text, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most => value,
        _ => throw Refuse($"{name} must be a whole number from {least} to {most}."),
    };

    public static FrameFilter Filter(this IQueryCollection query)
    {
        var filter = new FrameFilter(
            (int?)query.Number("view", 1, int.MaxValue), query["status"], query["reason"], query.Day("from"), query.Day("to"));
        return filter.Status is not null && !Statuses.Contains(filter.Status) ? throw Refuse($"status must be one of {string.Join(", ", Statuses)}.")
            : filter.From > filter.To ? throw Refuse("from must not be after to.")
            : filter;
    }

    private static long? Day(this IQueryCollection query, string name) => (string?)query[name] switch
    {
        null => null,
        string text when DateOnly.TryParseExact(text, "yyyy-MM-dd", out DateOnly day) =>
            day.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber,
        _ => throw Refuse($"{name} must be a date such as 2024-03-31."),
    };

    private static RefusalException Refuse(string message) => new(StatusCodes.Status400BadRequest, message);
}

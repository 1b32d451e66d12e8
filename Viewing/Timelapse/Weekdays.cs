using System.Globalization;
using Evenlight.Algorithms;

namespace Evenlight.Viewing;

/// <summary>Reads lists of days of the week.</summary>
internal static class Weekdays
{
    private const int Week = 7;

    /// <summary>From "mon-fri", "Saturday, Sunday" or "1-5", where Monday is 1. A range may run through the weekend.</summary>
    /// <exception cref="InputException">It is no such list.</exception>
    public static HashSet<DayOfWeek> Parse(string text)
    {
        InputException Refusal() => new($"--weekdays takes days and ranges such as mon-fri or sat,sun, not '{text}'.");

        int Day(string name) => int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number <= Week ? number % Week
            : Array.FindIndex(Enum.GetNames<DayOfWeek>(), day => name.Length >= 2 && day.StartsWith(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index ? index
            : throw Refusal();

        return [.. text.Split(',').SelectMany(part => Array.ConvertAll(part.Split(['-', '–'], StringSplitOptions.TrimEntries), Day) switch
        {
            [int only] => [only],
            [int first, int last] => Enumerable.Range(first, ((last - first + Week) % Week) + 1),
            _ => throw Refusal(),
        }).Select(day => (DayOfWeek)(day % Week))];
    }
}

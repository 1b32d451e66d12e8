using System.Globalization;
using CsvHelper;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>The seasons of regions, from the 90th percentile of each day. It holds one number a day and region.</summary>
internal sealed class SeasonDates(Region[] regions)
{
    private readonly Dictionary<Region, SortedList<DateTime, double>> daily = regions.ToDictionary(region => region, _ => new SortedList<DateTime, double>());

    /// <summary>Passes readings of frames on, and notes them.</summary>
    public IEnumerable<Reading> Watch(IEnumerable<Reading> readings) => readings.Runs(reading => reading.Time?.Time.Date).SelectMany(day =>
    {
        foreach (Reading high in new DayWindows(1).Summarise(day))
        {
            daily[high.Region][high.Time!.Value.Time] = high.Coordinates.Y;
        }

        return day;
    });

    /// <summary>Each region's, with noon of its first day.</summary>
    public Dictionary<Region, (DateTime Start, Season Season)> Fit() => daily.Where(each => each.Value.Count > 0).ToDictionary(
        each => each.Key,
        each => (each.Value.Keys[0].AddHours(12), new Season([.. each.Value.Select(day => ((day.Key - each.Value.Keys[0]).Days, day.Value))])));

    public static void Write(TextWriter text, Dictionary<Region, (DateTime Start, Season Season)> seasons)
    {
        using CsvWriter table = CsvTable.Begin(text, "region", "event", "date", "uncertainty_days", "earliest", "latest", "date_10", "date_25", "gcc_low", "gcc_high");
        foreach ((Region region, (DateTime start, Season season)) in seasons)
        {
            string Date(double day) => start.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

            foreach (Transition each in season.Transitions)
            {
                string[] fields =
                [
                    region.Field, each.Name, Date(each.Day), ReadingsCsv.Number((each.Latest - each.Earliest) / 2, "F1"), Date(each.Earliest), Date(each.Latest),
                    Date(each.Tenth), Date(each.Quarter), ReadingsCsv.Number(each.Low, "F5"), ReadingsCsv.Number(each.High, "F5"),
                ];
                Array.ForEach(fields, table.WriteField);
                table.EndRecord();
            }
        }
    }
}

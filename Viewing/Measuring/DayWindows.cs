using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>Windows of days, which begin anew on each New Year's Day, as PhenoCam's do.</summary>
internal readonly record struct DayWindows(int Days)
{
    /// <summary>As PhenoCam has it: high enough to pass over rain and fog.</summary>
    public const double High = 0.9;

    /// <summary>Interpolated between the two nearest values, as R and NumPy do it.</summary>
    public static double Percentile(IEnumerable<float> values, double share)
    {
        float[] sorted = [.. values.Order()];
        double rank = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }

    public DateTime StartOf(DateTime time) => time.Date.AddDays(-((time.DayOfYear - 1) % Days));

    public DateTime MiddleOf(DateTime start) => start.AddDays(Math.Min((Days - 1) / 2, (new DateTime(start.Year, 12, 31) - start).Days));

    /// <summary>
    /// One reading for each region and window that has sound ones, dated to its middle. Each coordinate is its own 90th percentile,
    /// and the rest is of the frame whose greenness comes nearest to that.
    /// </summary>
    public IEnumerable<Reading> Summarise(IEnumerable<Reading> readings)
    {
        DayWindows windows = this;
        return readings
            .Where(reading => reading.Time is not null && float.IsFinite(reading.Coordinates.Y))
            .Runs(reading => windows.StartOf(reading.Time!.Value.Time))
            .SelectMany(window => window.GroupBy(reading => reading.Region))
            .Select(window =>
            {
                var high = ColourVectors.ByChannel(c => (float)Percentile(window.Select(reading => reading.Coordinates[c]), High));
                Reading nearest = window.MinBy(reading => Math.Abs(reading.Coordinates.Y - high.Y))!;
                return nearest with { Time = new(windows.MiddleOf(windows.StartOf(nearest.Time!.Value.Time))), Coordinates = high, Frames = window.Count() };
            });
    }
}

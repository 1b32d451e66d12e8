using System.Globalization;
using System.Text.Json.Nodes;

namespace Evenlight.Viewing;

/// <summary>Frames gathered into a bounded grid: date against time of day, or plain order if they have no times.</summary>
internal sealed class Calendar
{
    /// <summary>A column for each day of a year, which is about three pixels on a laptop.</summary>
    public const int ScreenColumns = 366;

    /// <summary>Two months stay one day to a column, however few frames they hold.</summary>
    private const int FewestColumns = 62;

    private const int Outcomes = (int)Outcome.Pending + 1;
    private const long Day = TimeSpan.MillisecondsPerDay;

    /// <summary>From five minutes to an hour a row.</summary>
    private static readonly int[] RowChoices = [288, 144, 96, 72, 48, 24];

    private readonly int columns;
    private readonly int rows;
    private readonly int[] counts;
    private readonly long[] examples;
    private readonly float[] shadowSums;

    private Calendar(int columns, int rows)
    {
        (this.columns, this.rows) = (columns, rows);
        counts = new int[columns * rows * Outcomes];
        examples = new long[counts.Length];
        shadowSums = new float[columns * rows];
    }

    public static JsonObject Of(ReadOnlySpan<IndexedFrame> frames, FrameFilter filter, int mostColumns, int mostCells)
    {
        (long first, long last, int timed, int untimed) = (long.MaxValue, long.MinValue, 0, 0);
        foreach (ref readonly IndexedFrame frame in frames)
        {
            if (!filter.Admits(frame))
            {
                continue;
            }

            untimed += frame.HasTime ? 0 : 1;
            if (frame.HasTime)
            {
                (first, last, timed) = (Math.Min(first, frame.Time), Math.Max(last, frame.Time), timed + 1);
            }
        }

        if (timed == 0 && (filter.From is null || filter.To is null))
        {
            return InOrder(frames, filter, untimed);
        }

        long firstDay = filter.From ?? DayOf(first);
        long days = (filter.To ?? DayOf(last)) - firstDay + 1;

        // A sparse archive gets wide columns, so that its few cells can be seen and hit.
        long daysPerColumn = Ceiling(days, Math.Clamp(timed / 2, FewestColumns, mostColumns));
        int columns = (int)Ceiling(days, daysPerColumn);
        var calendar = new Calendar(columns, RowsFor(UsualGap(frames, filter), mostCells / columns));
        foreach (ref readonly IndexedFrame frame in frames)
        {
            if (frame.HasTime && filter.Admits(frame))
            {
                (long day, long timeOfDay) = Math.DivRem(frame.Time - (firstDay * Day), Day);
                calendar.Add((int)((day / daysPerColumn * calendar.rows) + (timeOfDay * calendar.rows / Day)), frame);
            }
        }

        return calendar.ToJson(new JsonObject
        {
            ["start"] = DateTime.UnixEpoch.AddDays(firstDay).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            ["daysPerColumn"] = daysPerColumn,
            ["untimed"] = untimed,
        });
    }

    /// <summary>The frame that each cell of a calendar opens.</summary>
    public static IEnumerable<long> Examples(JsonNode calendar) => calendar["cells"]!.AsArray().Select(cell => (long)cell![5]!);

    private static JsonObject InOrder(ReadOnlySpan<IndexedFrame> frames, FrameFilter filter, int count)
    {
        const int MostLines = 24;
        int cellsPerLine = count <= 600 ? 50 : 100;
        int framesPerCell = (int)Math.Max(1, Ceiling(count, MostLines * cellsPerLine));
        var calendar = new Calendar((int)Ceiling(count, framesPerCell * cellsPerLine), cellsPerLine);
        int seen = 0;
        foreach (ref readonly IndexedFrame frame in frames)
        {
            if (filter.Admits(frame))
            {
                calendar.Add(seen++ / framesPerCell, frame);
            }
        }

        return calendar.ToJson(new JsonObject { ["start"] = null, ["framesPerCell"] = framesPerCell });
    }

    private static long Ceiling(long dividend, long divisor) => (dividend + divisor - 1) / divisor;

    private static long DayOf(long time) => (long)Math.Floor((double)time / Day);

    /// <summary>The finest rows that the frames fill without leaving stripes; a camera's timer may run a little slow.</summary>
    private static int RowsFor(long usualGap, int mostRows) =>
        RowChoices.FirstOrDefault(rows => rows <= mostRows && Day / rows >= usualGap * 0.95, RowChoices[^1]);

    /// <summary>The median time from one frame to the next, among the first thousand.</summary>
    private static long UsualGap(ReadOnlySpan<IndexedFrame> frames, FrameFilter filter)
    {
        List<long> gaps = [];
        long? previous = null;
        for (int i = 0; i < frames.Length && gaps.Count < 1000; i++)
        {
            if (frames[i].HasTime && filter.Admits(frames[i]))
            {
                gaps.Add(frames[i].Time - previous ?? Day);
                previous = frames[i].Time;
            }
        }

        gaps.Sort();
        return gaps.Count == 0 ? Day : gaps[gaps.Count / 2];
    }

    private void Add(int cell, in IndexedFrame frame)
    {
        int slot = (cell * Outcomes) + (int)frame.Outcome;
        if (counts[slot]++ == 0)
        {
            examples[slot] = frame.Id;
        }

        shadowSums[cell] += frame.Outcome == Outcome.Ok ? frame.ShadowShare : 0;
    }

    private JsonObject ToJson(JsonObject calendar)
    {
        var cells = new JsonArray();
        for (int cell = 0; cell < shadowSums.Length; cell++)
        {
            ReadOnlySpan<int> ofCell = counts.AsSpan(cell * Outcomes, Outcomes);
            (int total, int commonest) = (0, 0);
            for (int outcome = 0; outcome < Outcomes; outcome++)
            {
                total += ofCell[outcome];
                commonest = ofCell[outcome] > ofCell[commonest] ? outcome : commonest;
            }

            if (total > 0)
            {
                // One failure must not hide among many successes.
                Outcome shown = ofCell[(int)Outcome.Failed] > 0 ? Outcome.Failed : (Outcome)commonest;
                JsonNode? shadow = Json.Rounded(shadowSums[cell] / ofCell[(int)Outcome.Ok], 3);
                cells.Add(new JsonArray(cell / rows, cell % rows, total, shown.Name(), shadow, examples[(cell * Outcomes) + (int)shown]));
            }
        }

        (calendar["columns"], calendar["rows"], calendar["cells"]) = (columns, rows, cells);
        return calendar;
    }
}

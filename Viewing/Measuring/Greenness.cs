using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A region's colour in one frame, or in a window of days.</summary>
/// <param name="Codes">The means of red, green and blue. Not a number if the frame shows nothing of the region.</param>
/// <param name="Coordinates">Each of those over their sum: the chromatic coordinates of Sonnentag et al. 2012.</param>
/// <param name="Share">Of the region: what the frame shows.</param>
internal sealed record Reading(FinishedFrame Frame, ClockReading? Time, Region Region, Vector3 Codes, Vector3 Coordinates, double Share, int Frames = 1);

/// <summary>Measures regions in every finished frame of a view, a few frames at a time.</summary>
/// <param name="product">A column of the ledger, or null for the originals, which are then aligned.</param>
/// <param name="root">The archive for originals, or else the output folder.</param>
internal sealed class Greenness(FinishedView view, Region[] regions, string? product, string root, Cores cores)
{
    /// <summary>As PhenoCam has it: high enough to pass over rain, fog and low sun.</summary>
    private const double Percentile = 0.9;

    private static readonly int FramesAtOnce = Math.Min(2 * Environment.ProcessorCount, 16);

    /// <summary>
    /// One reading for each region and window, dated to its middle. Windows begin on each New Year's Day, as PhenoCam's do. Each
    /// coordinate is its own 90th percentile, and the rest is of the frame whose greenness comes nearest to that.
    /// </summary>
    public static IEnumerable<Reading> OverDays(IEnumerable<Reading> readings, int days)
    {
        DateTime Start(Reading reading) => reading.Time!.Value.Time.Date is var day ? day.AddDays(-((day.DayOfYear - 1) % days)) : default;

        return readings
            .Where(reading => reading.Time is not null && float.IsFinite(reading.Coordinates.Y))
            .Runs(Start)
            .SelectMany(window => window.GroupBy(reading => reading.Region))
            .Select(window =>
            {
                Vector3 high = ColourVectors.ByChannel(c => (float)High([.. window.Select(reading => reading.Coordinates[c]).Order()]));
                Reading nearest = window.MinBy(reading => Math.Abs(reading.Coordinates.Y - high.Y))!;
                DateTime start = Start(nearest), yearsEnd = new(start.Year, 12, 31), middle = start.AddDays((days - 1) / 2);
                return nearest with { Time = new(middle < yearsEnd ? middle : yearsEnd), Coordinates = high, Frames = window.Count() };
            });
    }

    /// <param name="done">Called for each frame, with the cause if it could not be read.</param>
    public IEnumerable<Reading> OfFrames(Action<string?> done, CancellationToken cancellation)
    {
        using var reader = new ArchiveReader(root);
        using var originals = new Originals(view, root);
        foreach ((Reading[] readings, string? fault) in view.Frames(product).InParallel(FramesAtOnce, cores, frame => Measure(frame, reader, originals)))
        {
            cancellation.ThrowIfCancellationRequested();
            done(fault);
            foreach (Reading reading in readings)
            {
                yield return reading;
            }
        }
    }

    private static double High(float[] sorted)
    {
        double rank = Percentile * (sorted.Length - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Reading Read(FinishedFrame frame, Raster picture, Coverage shown, Region region)
    {
        (long red, long green, long blue, long count) = (0, 0, 0, 0);
        foreach ((int y, int start, int end) in region.Runs)
        {
            Span<byte> row = picture.Row(y);
            for (int x = Math.Max(start, shown[y].Start), stop = Math.Min(end, shown[y].End); x < stop; x++, count++)
            {
                (red, green, blue) = (red + row[3 * x], green + row[(3 * x) + 1], blue + row[(3 * x) + 2]);
            }
        }

        Vector3 codes = new Vector3(red, green, blue) / count;
        return new(frame, frame.Time, region, codes, codes / Vector3.Sum(codes), (double)count / region.Area);
    }

    private (Reading[] Readings, string? Fault) Measure(FinishedFrame frame, ArchiveReader reader, Originals originals)
    {
        string? path = product is null ? frame.Source : frame.Product;
        try
        {
            using Raster picture = product is null ? originals.OnCanvas(frame)
                : Preview.Decode(reader.Read(path ?? throw new InputException($"it has no {product} picture")), view.Width, view.Height);
            var shown = new Coverage(view.Width, view.Height, frame.Footprint);
            return (Array.ConvertAll(regions, region => Read(frame, picture, shown, region)), null);
        }
        catch (InputException fault)
        {
            return ([], $"{path ?? frame.Source}: {fault.Message}");
        }
    }
}

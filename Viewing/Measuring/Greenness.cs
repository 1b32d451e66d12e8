using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A region's colour in one frame, or in a window of days.</summary>
/// <param name="Coordinates">The chromatic ones. Not a number if the frame shows nothing of the region, or has a flag.</param>
/// <param name="Flag">One of <see cref="Doubts"/>.</param>
internal sealed record Reading(
    FinishedFrame Frame, ClockReading? Time, Region Region, RegionColours Colours, Tint Tint, Vector3 Coordinates, string? Flag = null, int Frames = 1);

/// <summary>Measures regions in the finished frames of a view, a few frames at a time.</summary>
/// <param name="product">A column of the ledger, or null for the originals, which are then aligned.</param>
/// <param name="root">The archive for originals, or else the output folder.</param>
internal sealed class Greenness(FinishedView view, Region[] regions, string? product, string root, Cores cores)
{
    /// <summary>Frames that are read first, to learn what is usual: this many, or one for every so many days.</summary>
    private const int FewestSamples = 32, DaysPerSample = 10;

    private static readonly int FramesAtOnce = Math.Min(2 * Environment.ProcessorCount, 16);

    /// <param name="limits">The frames to measure. What is usual is learnt from all, so that they change no flag.</param>
    /// <param name="done">Called for each frame, with the cause if it could not be read.</param>
    public IEnumerable<Reading> OfFrames(ScanOptions limits, Action<string?> done, CancellationToken cancellation)
    {
        using var reader = new ArchiveReader(view.Folder);
        using var originals = new Originals(view, root);
        IEnumerable<Reading> Read(IEnumerable<FinishedFrame> frames, Action<string?> each) =>
            frames.InParallel(FramesAtOnce, cores, frame => Measure(frame, reader, originals)).SelectMany(result =>
            {
                cancellation.ThrowIfCancellationRequested();
                each(result.Fault);
                return result.Readings;
            });

        var noon = new Noon(view.Frames(product).ByDay());
        ILookup<Region, Reading> samples = Read(Samples(), _ => { }).ToLookup(sample => sample.Region);
        Dictionary<Region, Doubts> doubts = regions.ToDictionary(region => region, region => new Doubts(samples[region], noon));
        foreach (Reading reading in Read(view.Frames(product).Within(limits), done))
        {
            yield return doubts[reading.Region].Of(reading) is { } flag ? reading with { Flag = flag, Coordinates = Vector3.NaN } : reading;
        }
    }

    /// <summary>One from each stretch of frames, at a place within it that keeps no step with the hours of the day.</summary>
    private IEnumerable<FinishedFrame> Samples()
    {
        const double GoldenRatio = 1.618033988749895;
        long stretch = Math.Max(view.Count / Math.Max(FewestSamples, ((view.Last - view.First)?.Days ?? 0) / DaysPerSample), 1);
        return view.Frames(product).Where((_, i) => i % stretch == (long)(i / stretch * GoldenRatio % 1 * stretch));
    }

    private (Reading[] Readings, string? Fault) Measure(FinishedFrame frame, ArchiveReader reader, Originals originals)
    {
        string? path = product is null ? frame.Source : frame.Product;
        try
        {
            using FileBytes? file = product is null ? null : reader.Read(path ?? throw new InputException($"it has no {product} picture"));
            using Raster picture = file is null ? originals.OnCanvas(frame) : Preview.Decode(file.Memory, view.Width, view.Height);
            (var shown, var tint) = (new Coverage(view.Width, view.Height, frame.Footprint), Tint.Of(picture));
            return (Array.ConvertAll(regions, region =>
            {
                var colours = RegionColours.Of(picture, shown, region);
                return new Reading(frame, frame.Time, region, colours, tint, colours.Coordinates);
            }), null);
        }
        catch (InputException fault)
        {
            return ([], $"{path ?? frame.Source}: {fault.Message}");
        }
    }
}

using Evenlight.Algorithms.Judging;
using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>What the metadata of a few of an archive's files says. Reading it opens every file, so it is tried on these first.</summary>
/// <param name="Files">Chosen by their names alone.</param>
/// <param name="Times">Of those that have one.</param>
/// <param name="Place">The middle one, if most of them have one.</param>
internal sealed record ExifSample(List<int> Files, Dictionary<int, ClockReading> Times, Place? Place)
{
    private const int Size = 24;

    /// <summary>A camera whose clock has stopped writes one time into every frame, which is no use.</summary>
    public bool HasTimes => 2 * Times.Count >= Files.Count && (Times.Count == 1 || Times.Values.Distinct().Count() > 1);

    public static ExifSample Of(ISource source, FileTable files, int[] frames, CancellationToken cancellation)
    {
        List<int> sample = files.Sample(frames, Size);
        Capture[] captures = [.. source.Captures(sample.Select(files.Member), cancellation)];
        Place[] places = [.. captures.Select(capture => capture.Place).OfType<Place>().OrderBy(place => place.Latitude)];
        return new(
            sample,
            sample.Zip(captures).Where(each => each.Second.Time is not null).ToDictionary(each => each.First, each => Reading(each.Second)!.Value),
            places.Length > 0 && 2 * places.Length >= sample.Count ? places[places.Length / 2] : null);
    }

    public static ClockReading? Reading(Capture capture) => capture.Time is { } time ? new(time, capture.Offset) : null;
}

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

    public static ExifSample Of(string root, FileTable files, int[] frames)
    {
        using var reader = new ArchiveReader(root);
        List<int> sample = files.Sample(frames, Size);
        Capture[] captures = [.. sample.Select(file => Read(reader, files.Source(file)))];
        Place[] places = [.. captures.Select(capture => capture.Place).OfType<Place>().OrderBy(place => place.Latitude)];
        return new(
            sample,
            sample.Zip(captures).Where(each => each.Second.Time is not null).ToDictionary(each => each.First, each => Reading(each.Second)!.Value),
            places.Length > 0 && 2 * places.Length >= sample.Count ? places[places.Length / 2] : null);
    }

    public static ClockReading? TimeOf(ArchiveReader reader, string source) => Reading(Read(reader, source));

    private static ClockReading? Reading(Capture capture) => capture.Time is { } time ? new(time, capture.Offset) : null;

    private static Capture Read(ArchiveReader reader, string source)
    {
        try
        {
            return Capture.Read(most => reader.Read(source, most));
        }
        catch (UnreadableImageException)
        {
            return default;
        }
    }
}

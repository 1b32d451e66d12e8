using System.Globalization;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public class FramePairingTests
{
    private static readonly DateTime Start = new(2024, 9, 10);

    [Fact]
    public void Pairs_are_the_mutually_nearest_within_the_tolerance()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] frames = Times(), twins = Times();
            double? Expected(double frame) => twins
                .Where(twin => Math.Abs(twin - frame) <= 10 && twin == Nearest(twins, frame) && frame == Nearest(frames, twin))
                .Cast<double?>().SingleOrDefault();

            Assert.Equal(frames.Select(Expected), Pair([.. frames.Cast<double?>()], twins));
        }

        double[] Times() => [.. Enumerable.Range(0, random.Next(12)).Select(_ => 200 * random.NextDouble()).Order()];

        static double Nearest(double[] times, double to) => times.MinBy(time => Math.Abs(time - to));
    }

    [Fact]
    public void A_twin_serves_one_frame_and_a_frame_without_a_time_has_none() => Assert.Equal([5, null, null], Pair([0, 10, null], [5]));

    [Fact]
    public void Endless_archives_are_paired_as_they_stream()
    {
        IEnumerable<int> minutes = Enumerable.Range(0, int.MaxValue);
        IEnumerable<ScannedFile> twins = minutes.Select(minute => Twin((60.0 * minute) + 2));
        var pairs = FramePairing.Pair(minutes, minute => Start.AddMinutes(minute), twins, FramePairing.DefaultTolerance);
        Assert.Equal(Start.AddSeconds(60_002), pairs.ElementAt(1000).Filtered?.Time);
    }

    private static ScannedFile Twin(double seconds) => new($"{seconds:R}", 0, 0, Start.AddSeconds(seconds), null);

    private static double?[] Pair(double?[] frames, double[] twins) =>
    [
        .. FramePairing.Pair(
            frames, seconds => seconds is { } known ? Start.AddSeconds(known) : null, twins.Select(Twin), TimeSpan.FromSeconds(10))
            .Select(pair => pair.Filtered is { } twin ? double.Parse(twin.Source, CultureInfo.InvariantCulture) : (double?)null),
    ];
}

using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>Mends times that run backwards where a counter in the names runs on. Each method returns the first file that it changed.</summary>
internal sealed class CounterOrder(FileTable files, int[] frames)
{
    /// <summary>More than the hour that a clock repeats when summer time ends.</summary>
    private static readonly TimeSpan LeastDrop = TimeSpan.FromHours(2);

    /// <summary>What rounding does to the times of a camera that takes several frames a second.</summary>
    private static readonly TimeSpan LargestSlip = TimeSpan.FromSeconds(2);

    /// <summary>For a folder that has the date on which its session began: the frames after midnight get the next day.</summary>
    public int? CarryPastMidnight() => Mend(
        folder => Array.TrueForAll(folder, file => files[file].Time?.Date == files[folder[0]].Time?.Date),
        (before, time) => before - time > LeastDrop ? time.AddDays(Math.Ceiling((before - time).TotalDays)) : time,
        largestStep: 100);

    /// <summary>A time that is a second or two behind the frame before gets that frame's, so that the counter decides their order.</summary>
    public int? CloseSlips() => Mend(_ => true, (before, time) => time < before && before - time <= LargestSlip ? before : time, largestStep: 1);

    /// <summary>Whether two names begin alike, and then have a counter that goes up.</summary>
    private static bool CountsOn(ReadOnlySpan<char> earlier, ReadOnlySpan<char> later, int largestStep)
    {
        static int Counter(ReadOnlySpan<char> rest) => rest[..Math.Max(rest.IndexOfAnyExceptInRange('0', '9'), 0)] is { Length: > 0 and < 10 } digits ? NameTokens.Number(digits) : -1;

        int start = earlier[..earlier.CommonPrefixLength(later)].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return Counter(earlier[start..]) is >= 0 and int first && Counter(later[start..]) - first is > 0 and int step && step <= largestStep;
    }

    private int? Mend(Func<int[], bool> isSuspect, Func<DateTime, DateTime, DateTime> mended, int largestStep)
    {
        int? first = null;
        foreach (int[] folder in frames.Where(file => files[file].Time is not null).GroupBy(files.Folder).Select(group => group.ToArray()).Where(isSuspect))
        {
            Array.Sort(folder, (a, b) => NaturalOrder.Compare(files.Name(a), files.Name(b)));
            bool Follows(int i) => i > 0 && i < folder.Length && CountsOn(files.Name(folder[i - 1]), files.Name(folder[i]), largestStep);
            bool SameCounter(int i, int other) => Follows(other) && Place(i) == Place(other);
            int Place(int i) => files.Name(folder[i])[..files.Name(folder[i - 1]).CommonPrefixLength(files.Name(folder[i]))].LastIndexOfAnyExceptInRange('0', '9');

            for (int i = 1; i < folder.Length; i++)
            {
                DateTime own = files[folder[i]].Time!.Value, time = mended(files[folder[i - 1]].Time!.Value, own);

                // A number that goes up only once, as between the names of two cameras, is no counter.
                if (time != own && Follows(i) && (SameCounter(i, i - 1) || SameCounter(i, i + 1)))
                {
                    files[folder[i]].SetTime(new(time, files[folder[i]].Offset));
                    first ??= folder[i];
                }
            }
        }

        return first;
    }
}

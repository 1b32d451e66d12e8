using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Judging;

/// <summary>What only the frames around it show of a frame: that it repeats one, is its infrared twin, or shares a blank strip with them.</summary>
internal static class StreamFaults
{
    /// <summary>Of <see cref="Sighting.Greyness"/>: nearer to infrared than to a dull day.</summary>
    private const float MostlyGrey = 0.5f;

    /// <summary>Of the tiles with any detail; a clock changes the rest.</summary>
    private const float StillTiles = 0.6f;

    /// <summary>One may be chance, and so may two.</summary>
    private const int FewestForAHabit = 3;

    /// <summary>Of the height.</summary>
    private const float SameRow = 0.015f;

    /// <summary>The <see cref="Descriptor.Likeness"/> that a scene keeps in infrared, where leaves are white.</summary>
    private const float SameScene = 0.3f;

    private static readonly TimeSpan SameMoment = TimeSpan.FromMinutes(10);

    /// <summary>Marks the frames of which another has the very same pixels, but for a clock anywhere.</summary>
    public static bool[] Stills(IReadOnlyList<Sighting> frames)
    {
        Dictionary<uint, int> seen = new(frames.SelectMany(frame => frame.Description.TileSums.Distinct()).CountBy(sum => sum));
        return [.. frames
            .Select(frame => Array.FindAll(frame.Description.TileSums, sum => sum != 0))
            .Select(sums => sums.Count(sum => seen[sum] > 1) > StillTiles * sums.Length)];
    }

    /// <summary>
    /// Marks the frames that repeat an earlier one under a running clock. Where the clock is not within the margins, the same tiles
    /// must go on changing: a stream without noise also repeats all but the tile in which somebody walks.
    /// </summary>
    public static bool[] Frozen(IReadOnlyList<Sighting> frames)
    {
        const int Across = FrameDescription.TilesAcross;
        Dictionary<string, List<int>> byMiddle = [];
        for (int i = 0; i < frames.Count; i++)
        {
            uint[] middle = frames[i].Description.TileSums[Across..^Across];
            if (Array.Exists(middle, sum => sum != 0) && string.Join(',', middle) is var key && !byMiddle.TryAdd(key, [i]))
            {
                byMiddle[key].Add(i);
            }
        }

        var frozen = new bool[frames.Count];
        foreach (List<int> run in byMiddle.Values)
        {
            int[] changes = [.. run.Zip(run.Skip(1), (before, after) => ChangedTiles(frames[before].Description, frames[after].Description))];
            for (int n = 0; n < changes.Length; n++)
            {
                frozen[run[n + 1]] = changes[n] == 0 || (changes.Count(tiles => (tiles & changes[n]) != 0) >= FewestForAHabit && IsOneLine(changes[n]));
            }
        }

        return frozen;

        static bool IsOneLine(int tiles) => tiles >> Across == 0 || (tiles & ((1 << Across) - 1)) == 0;
    }

    /// <summary>Marks the grey frames that habitually come with a colour frame of the same scene and moment, as at PhenoCam sites.</summary>
    public static bool[] InfraredTwins(IReadOnlyList<Sighting> frames, NightEvidence[] nights)
    {
        bool IsGrey(int i) => frames[i] is { Blank: null, Greyness: > MostlyGrey };
        bool IsPartner(int i, int grey) => i >= 0 && i < frames.Count && frames[i] is { Blank: null, Greyness: 0 } && !nights[i].IsNight
            && !((frames[i].Time - frames[grey].Time)?.Duration() > SameMoment)
            && frames[i].Descriptor.Likeness(frames[grey].Descriptor) >= SameScene;

        bool[] twins = [.. frames.Select((_, i) => IsGrey(i) && (IsPartner(i - 1, i) || IsPartner(i + 1, i)))];
        int count = twins.Count(isTwin => isTwin), greyDays = Enumerable.Range(0, frames.Count).Count(i => IsGrey(i) && !nights[i].IsNight);
        return count >= FewestForAHabit && 2 * count >= greyDays ? twins : new bool[frames.Count];
    }

    /// <summary>Marks the frames whose blank bottom begins where their neighbours' does. That is a privacy mask, for damage seldom repeats.</summary>
    public static bool[] LastingBlanks(IReadOnlyList<Sighting> frames)
    {
        float Blank(int i) => frames[i].Description.Tones.Smeared;

        var lasting = new bool[frames.Count];
        for (int start = 0, end = 1; start < frames.Count; start = end++)
        {
            while (end < frames.Count && Math.Abs(Blank(end) - Blank(start)) <= SameRow)
            {
                end++;
            }

            lasting.AsSpan(start..end).Fill(Blank(start) > 0 && end - start >= FewestForAHabit);
        }

        return lasting;
    }

    /// <summary>Marks the frames that are cut across where none that looks like them is, as they would be by a horizon or a banner.</summary>
    public static bool[] OwnSeams(IReadOnlyList<Sighting> frames)
    {
        const float SameView = 0.5f;
        static bool Shares(Sighting frame, Sighting other) => other != frame
            && Math.Abs(other.Description.Seam.Row - frame.Description.Seam.Row) <= SameRow && other.Descriptor.Likeness(frame.Descriptor) >= SameView;
        return [.. frames.Select(frame => frame.Description.Seam.Length >= Seam.Plain && !frames.Any(other => Shares(frame, other)))];
    }

    /// <summary>A bit for each tile.</summary>
    private static int ChangedTiles(FrameDescription first, FrameDescription second) =>
        first.TileSums.Zip(second.TileSums).Select((sums, tile) => sums.First == sums.Second ? 0 : 1 << tile).Sum();
}

using Evenlight.Imaging;

namespace Evenlight.Seed;

/// <summary>A video that was listed.</summary>
/// <param name="Frames">Its rows among the archive's files.</param>
internal sealed record ListedVideo(string Source, long ModifiedTicks, VideoIndex Index, Range Frames);

/// <summary>Gives the frames of videos their times: a start for each video, and an interval. What is not known is said, and not guessed.</summary>
internal sealed class VideoTiming(ISource source, FileTable files, ScanOptions options, CancellationToken cancellation)
{
    /// <summary>Nobody plays a film more slowly than this, so such a video's own clock is the scene's.</summary>
    private static readonly TimeSpan SlowestPlaying = TimeSpan.FromSeconds(10);

    private readonly VideoOptions given = options.Videos;
    private readonly List<string> warnings = [];
    private readonly SortedSet<string> witnesses = new(StringComparer.Ordinal);

    /// <param name="stills">How the archive's other frames were timed, and how many they are.</param>
    public Timing Apply(List<ListedVideo> videos, Timing stills, int count)
    {
        if (videos.Count == 0)
        {
            return given == new VideoOptions() ? stills : stills.Warning("The flags for videos are of no use here, since the archive has none.");
        }

        videos.Sort((a, b) => NaturalOrder.CompareSources(a.Source, b.Source));
        (ClockReading?[] named, bool namesHaveHours) = FromNames(videos);
        (long timed, long withHours, ClockReading? following) = (0, 0, given.Start);
        (string? undated, string? unpaced, string? hourless) = (null, null, null);
        foreach ((ListedVideo video, ClockReading? name) in videos.Zip(named))
        {
            Func<int, TimeSpan>? elapsed = Pace(video.Index);

            // A container's date is often that of the encoding, so without an interval it only puts a video among other files.
            (ClockReading? start, bool hasHour) = options.TimeFormat?.Rule == TimeRule.NaturalOrder ? default
                : Start(following, name, namesHaveHours, elapsed is null && count + videos.Count == 1 ? default : video.Index.Created);
            (undated, unpaced, hourless) = (undated ?? (start is null ? video.Source : null), unpaced ?? (elapsed is null ? video.Source : null), hourless ?? (start is null || hasHour ? null : video.Source));
            for (int file = video.Frames.Start.Value; file < video.Frames.End.Value; file++)
            {
                files[file].SetTime(start?.Shifted(elapsed?.Invoke(Video.NumberOf(files.Name(file)[files.Name(file).LastIndexOf('#')..])!.Value) ?? default));
                (timed, withHours) = (timed + (start is null ? 0 : 1), withHours + (hasHour && elapsed is not null ? 1 : 0));
            }

            following = following?.Shifted(elapsed?.Invoke(video.Index.Played.Count) ?? default);
        }

        if (options.TimeFormat?.Rule != TimeRule.NaturalOrder)
        {
            Warn(undated, unpaced, hourless, isAlone: timed == 0 && stills.Rule == TimeRule.NaturalOrder);
        }

        string rule = timed == 0 ? "The frames of videos have no times, and are in the order in which they are stored."
            : $"Videos begin at the time in {string.Join(" or ", witnesses)}{(given.IntervalText is { } text ? $", and their interval is {text}" : "")}.";
        bool stillsDecide = stills.Rule != TimeRule.NaturalOrder && count >= timed;
        return new(stills.Rule == TimeRule.NaturalOrder && timed > 0 ? TimeRule.Names : stills.Rule, count == 0 ? rule : $"{stills.Explanation} {rule}", [.. stills.Warnings, .. warnings])
        {
            HasHours = stillsDecide ? stills.HasHours : 2 * withHours > timed,
        };
    }

    private void Warn(string? undated, string? unpaced, string? hourless, bool isAlone)
    {
        if (undated is not null)
        {
            warnings.Add($"It is not known when {undated} was recorded, so its frames have no times{(isAlone ? "" : " and come last")}; "
                + $"give --video-start{(unpaced is null ? "" : " and --video-interval")}. {(unpaced is null ? "" : "A time-lapse's playing time is not the scene's.")}".TrimEnd());
        }
        else if (unpaced is not null)
        {
            warnings.Add($"A time-lapse's playing time is not the scene's, so all frames of {unpaced} have the time of its start. "
                + $"Give --video-interval, such as 5m, or {VideoOptions.RealTime} for an ordinary recording.");
        }
        else if (hourless is not null)
        {
            warnings.Add($"The name of {hourless} gives only its day, so it is taken to begin at midnight; --video-start 06:00 says at what time each video begins.");
        }
    }

    /// <summary>The time in the scene from a video's first frame to another, or to its end. Null if that is not known.</summary>
    private Func<int, TimeSpan>? Pace(VideoIndex index)
    {
        List<long> played = index.Played;
        double usual = (double)played[^1] / Math.Max(played.Count - 1, 1);

        // A time beyond the calendar is no time.
        static TimeSpan Span(double milliseconds) => TimeSpan.FromMilliseconds(Math.Min(milliseconds, 4e14));
        return given.Interval is { } interval ? frame => Span(frame * interval.TotalMilliseconds)
            : given.IsRealTime || usual > SlowestPlaying.TotalMilliseconds ? frame => Span(frame < played.Count ? played[frame] : played[^1] + usual)
            : null;
    }

    private (ClockReading? Start, bool HasHour) Start(ClockReading? following, ClockReading? name, bool nameHasHour, Capture container)
    {
        (ClockReading? start, string witness, bool hasHour) = following is not null ? (following, "--video-start", true)
            : name is not null ? (name, options.TimeFormat?.Rule == TimeRule.FileTimes ? "their file times" : "their names", nameHasHour)
            : (ExifSample.Reading(container), "their containers", true);
        if (start is not { } known)
        {
            return default;
        }

        witnesses.Add(witness);
        return given.StartOfDay is { } time ? (new(known.Time.Date + time), true) : (start, hasHour);
    }

    /// <summary>The names of videos are read apart from those of stills, which a camera names in another way.</summary>
    private (ClockReading?[] Times, bool HaveHours) FromNames(List<ListedVideo> videos)
    {
        var names = new FileTable();
        videos.ForEach(video => names.Add(video.Source.AsSpan(0, video.Source.LastIndexOf('/') + 1), Path.GetFileName(video.Source.AsSpan()), 0, video.ModifiedTicks));
        int[] all = [.. Enumerable.Range(0, videos.Count)];
        Timing? timing = given.Start is null ? new ArchiveTiming(source, names, all, new([], [], null), cancellation).ByPathsAlone(options.TimeFormat) : null;
        warnings.AddRange(timing?.Warnings ?? []);
        return (Array.ConvertAll(all, ClockReading? (i) => timing is not null && names[i].Time is { Year: > 1970 } time ? new(time, names[i].Offset) : null), timing?.HasHours ?? false);
    }
}

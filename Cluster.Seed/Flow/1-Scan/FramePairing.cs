namespace Evenlight.Seed;

/// <summary>Pairs frames with their twins through the chromagenic filter, by time.</summary>
internal static class FramePairing
{
    /// <summary>Long enough for a filter wheel or a second camera's clock; in it a shadow's edge moves about a penumbra.</summary>
    public static readonly TimeSpan DefaultTolerance = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Gives every frame in turn, with a twin if the two are each other's nearest and within the tolerance; of two equally
    /// near twins the later is taken, as the filter usually follows. Both sequences are in time order and are read once.
    /// </summary>
    public static IEnumerable<(T Frame, ScannedFile? Filtered)> Pair<T>(
        IEnumerable<T> frames, Func<T, DateTime?> timeOf, IEnumerable<ScannedFile> filtered, TimeSpan tolerance)
    {
        using IEnumerator<ScannedFile> twins = filtered.Where(twin => twin.Time is not null).GetEnumerator();
        ScannedFile? Next() => twins.MoveNext() ? twins.Current : null;

        ScannedFile? before = null, after = Next(), taken = null;
        DateTime? previousTime = null;
        foreach ((T frame, DateTime? nextTime) in WithNextTime(frames, timeOf))
        {
            if (timeOf(frame) is not { } time)
            {
                yield return (frame, null);
                continue;
            }

            while (after?.Time < time)
            {
                (before, after) = (after, Next());
            }

            ScannedFile? nearest = Gap(before, time) < Gap(after, time) ? before : after;
            TimeSpan gap = Gap(nearest, time);
            bool isTwin = nearest is not null && nearest != taken && gap <= tolerance && gap <= Gap(nearest, previousTime)
                && gap <= Gap(nearest, nextTime);
            (taken, previousTime) = (isTwin ? nearest : taken, time);
            yield return (frame, isTwin ? nearest : null);
        }
    }

    private static TimeSpan Gap(ScannedFile? twin, DateTime? time) => (twin?.Time - time)?.Duration() ?? TimeSpan.MaxValue;

    private static IEnumerable<(T Frame, DateTime? NextTime)> WithNextTime<T>(IEnumerable<T> frames, Func<T, DateTime?> timeOf)
    {
        using IEnumerator<T> reader = frames.GetEnumerator();
        for (bool hasFrame = reader.MoveNext(); hasFrame;)
        {
            T frame = reader.Current;
            hasFrame = reader.MoveNext();
            yield return (frame, hasFrame ? timeOf(reader.Current) : null);
        }
    }
}

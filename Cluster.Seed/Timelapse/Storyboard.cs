using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>One frame of a film.</summary>
/// <param name="Product">Its path in the output folder.</param>
/// <param name="Source">Its original's path in the archive, if that is to be shown.</param>
internal readonly record struct Still(string Product, string? Source);

/// <summary>What a time-lapse is to show, as chosen from the ledger.</summary>
/// <param name="Views">How many views there were to choose from.</param>
/// <param name="Width">Of the view's canvas.</param>
/// <param name="Archive">Where the originals are, if they are to be shown.</param>
internal sealed record Storyboard(long View, int Views, int Width, int Height, IReadOnlyList<Still> Stills, string? Archive)
{
    /// <exception cref="InputException">The folder is no job's, or has no frame to show.</exception>
    public static Storyboard Read(string folder, TimelapseOptions options)
    {
        using var ledger = LedgerSnapshot.Open(folder);
        List<(long Id, int Width, int Height)> views = ledger.Database.List(
            """
            SELECT view, views.width, views.height FROM frames JOIN views ON views.id = view
            WHERE status = 'ok' GROUP BY view ORDER BY count(*) DESC, view
            """,
            row => (row.Number(), row.Count(), row.Count()));
        int chosen = views.FindIndex(view => view.Id == (options.View ?? view.Id));
        if (chosen < 0)
        {
            throw new InputException(views.Count == 0
                ? $"{folder} has no finished frames."
                : $"{folder} has no frames of view {options.View}; its views are {string.Join(", ", views.Select(view => view.Id).Order())}.");
        }

        (long id, int width, int height) = views[chosen];
        string? archive = options.SideBySide ? FindArchive(ledger, folder, options) : null;
        return new(id, views.Count, width, height, Choose(ledger, id, folder, options), archive);
    }

    private static List<Still> Choose(LedgerSnapshot ledger, long view, string folder, TimelapseOptions options)
    {
        string product = options.Product.ToString().ToLowerInvariant();
        IEnumerable<(Still Still, DateTime? Time)> Frames() => ledger.Database.Stream(
            $"""
            SELECT {product}, source, time FROM frames LEFT JOIN subsequences ON subsequences.id = subsequence
            WHERE frames.view = $1 AND status = 'ok' AND {product} IS NOT NULL ORDER BY position
            """,
            row => (new Still(row.Text(), row.Text()), row.Time()),
            view);
        if (!Frames().Any())
        {
            throw new InputException($"{folder} has no {product} frames; run the job again with {product} among its --products.");
        }

        if ((options.Daily is not null || options.Limits.NeedsTimes) && !Frames().Any(frame => frame.Time is not null))
        {
            throw new InputException($"--daily, --from, --to and --hours need times, and the frames in {folder} have none.");
        }

        IEnumerable<(Still Still, DateTime? Time)> wanted = Frames().Where(frame => options.Limits.Selects(frame.Time));
        IEnumerable<Still> stills = (options.Daily is { } at ? NearestEachDay(wanted, at) : wanted.Select(frame => frame.Still))
            .Select(still => options.SideBySide ? still : still with { Source = null });

        // The frames of a subsequence share one reflectance image, which is shown once unless the days are being counted off.
        List<Still> chosen = [.. options is { Product: TimelapseProduct.Reflectance, Daily: null } ? stills.Distinct() : stills];
        return chosen.Count > 0 ? chosen : throw new InputException($"No frame of view {view} lies within --from, --to and --hours.");
    }

    private static IEnumerable<Still> NearestEachDay(IEnumerable<(Still Still, DateTime? Time)> frames, TimeSpan at)
    {
        var nearest = new SortedDictionary<DateTime, (Still Still, TimeSpan Distance)>();
        foreach ((Still still, DateTime? time) in frames)
        {
            if (time is { } moment && (moment.TimeOfDay - at).Duration() is var distance
                && (!nearest.TryGetValue(moment.Date, out (Still Still, TimeSpan Distance) best) || distance < best.Distance))
            {
                nearest[moment.Date] = (still, distance);
            }
        }

        return nearest.Values.Select(day => day.Still);
    }

    private static string FindArchive(LedgerSnapshot ledger, string folder, TimelapseOptions options)
    {
        string?[] places = options.Archive is { } given
            ? [given]
            : [ledger[Fact.Archive], Path.Combine(folder, ledger[Fact.ArchiveRelative] ?? "?")];
        return Array.Find(places, Path.Exists)
            ?? throw new InputException(
                $"--side-by-side needs the originals, and there is no archive at {places[0]}; say where it is with --archive.");
    }
}

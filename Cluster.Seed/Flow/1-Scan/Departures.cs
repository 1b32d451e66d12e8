using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>Decides what becomes of the frames whose originals have left the archive, and tells the user. Call it within a transaction.</summary>
/// <param name="announce">Takes a sentence for the user.</param>
internal sealed class Departures(Ledger ledger, JobSettings settings, Action<string> announce)
{
    private readonly Lazy<PathGlobs> globs = new(() => new(settings.Scan));

    /// <exception cref="InputException">Most of the archive is gone, and the user has not said what is to become of it.</exception>
    public void Check(int missing, long known)
    {
        if (2L * missing > known && settings is { Prune: false, Retain: false })
        {
            throw new InputException(
                $"{missing:N0} of the {known:N0} frames in the output folder are no longer found in {settings.Archive}, so nothing was changed; check that it "
                + "is mounted and is the same archive, and that --include and --exclude do not leave them out. "
                + "If they are gone for good, --retain keeps their results and --prune deletes them.");
        }
    }

    /// <param name="reviewsAll">Whether those that left earlier are looked at too, as they must be when the settings have changed.</param>
    public void Apply(List<(long Id, string Source)> left, bool reviewsAll)
    {
        List<string> withPictures = [.. left.Where(frame => ledger.Gone.Freeze(frame.Id)).Select(frame => frame.Source)];
        if (left.Count > 0)
        {
            ledger.MarkUnfinished();
        }

        if (settings.Prune)
        {
            List<long> all = ledger.Gone.All();
            all.ForEach(ledger.Gone.Delete);
            if (all.Count > 0)
            {
                announce($"The results of {Frames(all.Count)} whose originals are gone are deleted, as --prune asks.");
            }

            return;
        }

        (reviewsAll ? ledger.Gone.All() : left.ConvertAll(frame => frame.Id)).ForEach(Review);
        foreach (IGrouping<bool, string> group in withPictures.GroupBy(IsRetained))
        {
            string news = $"{Frames(group.Count())} {(group.Count() == 1 ? "is" : "are")} no longer in the archive, such as {group.First()}.";
            announce(group.Key ? $"{news} The results are retained."
                : $"Warning: {news} The pictures were moved to {ledger.Folder.FullPath(OutputNames.Retired)}. "
                    + "--retain keeps such frames in the tables, films and curves, and --prune deletes their results.");
        }
    }

    public void Review(long frame) => ledger.Gone.Review(frame, IsRetained);

    private static string Frames(int count) => count == 1 ? "1 frame" : $"{count:N0} frames";

    /// <summary>A frame that the flags leave out is not retained, wherever its original is.</summary>
    private bool IsRetained(string source) => settings.Retain && globs.Value.Selects(source);
}

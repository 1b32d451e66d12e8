using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Brings the ledger into line with the corrections, and reopens the frames that a new or undone one touches. Call it within a transaction.</summary>
/// <param name="announce">Takes a sentence for the user.</param>
internal sealed class CorrectionSync(Ledger ledger, IReadOnlyList<Correction> corrections, Action<string> announce)
{
    private readonly Database database = ledger.Database;

    /// <param name="reviewGone">Retains or retires a frame whose original is gone.</param>
    public void Apply(Action<long> reviewGone)
    {
        Dictionary<string, string> wanted = corrections.Where(each => each.Source is not null).GroupBy(each => each.Source!).ToDictionary(all => all.Key, all => all.Last().Kind);
        Dictionary<string, string> applied =
            database.List("SELECT source, correction FROM frames INDEXED BY frames_corrected WHERE correction IS NOT NULL", row => (row.Text(), row.Text())).ToDictionary();
        foreach (string source in wanted.Keys.Union(applied.Keys).Where(source => wanted.GetValueOrDefault(source) != applied.GetValueOrDefault(source)))
        {
            if (ledger.Listing.Find(source) is not { } frame)
            {
                continue;
            }

            database.Execute("UPDATE frames SET revision = $2, correction = $3 WHERE id = $1", frame.Id, ledger.Revision, wanted.GetValueOrDefault(source));
            ledger.MarkUnfinished();
            if (frame.IsGone)
            {
                reviewGone(frame.Id);
                continue;
            }

            // With the sample that it would have had, undoing a skip gives back the pictures as they were.
            if (applied.GetValueOrDefault(source) == Correction.Skip)
            {
                ledger.Subsequences.ResampleAround(frame.Id);
            }

            ledger.Placements.Forget(frame.Id);
        }

        MergeViews();
    }

    public void MergeViews()
    {
        Dictionary<int, int> wanted = [];
        foreach (NamedView[] pair in corrections.Select(each => each.Views).OfType<NamedView[]>())
        {
            if ((Root(pair[0], wanted), Root(pair[1], wanted)) is (int into, int view) && into != view)
            {
                wanted.Where(each => each.Value == view).Select(each => each.Key).Append(view).ToList().ForEach(each => wanted[each] = into);
            }
        }

        Dictionary<int, ViewMerge> applied = ledger.Views.Merges();
        foreach (int view in wanted.Keys.Union(applied.Keys).Where(view => wanted.GetValueOrDefault(view) != (applied.GetValueOrDefault(view)?.Into ?? 0)))
        {
            ledger.Views.SetMerge(view, wanted.TryGetValue(view, out int into) ? new(into, Link(view, into)) : null);
            database.List("SELECT id FROM frames WHERE own_view = $1 AND view IS NOT NULL", row => row.Number(), view).ForEach(ledger.Placements.Forget);
            ledger.MarkUnfinished();
            if (database.Number("SELECT 1 FROM frames WHERE own_view = $1 AND gone AND status = 'ok'", view) is not null)
            {
                announce($"Warning: The frames of view {view} whose originals are gone cannot be redone, and stay on the canvas that they have.");
            }
        }
    }

    /// <summary>The view that a named one now belongs to. Null while its frame is yet to be placed, and if there is no such view.</summary>
    private int? Root(NamedView named, Dictionary<int, int> merges)
    {
        (long? own, bool isWaiting) = database.List(
            "SELECT own_view, status = 'new' FROM frames WHERE source = $1", row => (row.OptionalNumber(), row.Number() != 0), named.Source).FirstOrDefault();
        return (int?)database.Number("SELECT id FROM views WHERE id = $1", own ?? (isWaiting ? 0 : named.Number)) is int view ? merges.GetValueOrDefault(view, view) : null;
    }

    private Homography Link(int view, int into)
    {
        Atlas atlas = ledger.Placements.LoadAtlas();
        if (CanvasLinks.Between(view, into, FitQuality.LeastSupport, atlas, ledger.Folder) is { } link)
        {
            return link;
        }

        announce($"Warning: Views {into} and {view} have too little in common to be aligned, so the camera is taken not to have moved between them.");
        (Canvas from, Canvas to) = (atlas.CanvasOf(view), atlas.CanvasOf(into));
        return Homography.Scaling((double)to.Width / from.Width, (double)to.Height / from.Height);
    }
}

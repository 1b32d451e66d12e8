using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>A frame with the status <c>ok</c>.</summary>
/// <param name="Product">The path of the product that was asked for, if one was and the frame has it.</param>
/// <param name="Footprint">From its source to the canvas.</param>
/// <param name="Sun">Present if the camera's place is known.</param>
/// <param name="Remains">Present if its original is gone.</param>
internal sealed record FinishedFrame(
    long Id, long Position, string Source, ClockReading? Time, long Subsequence, string? Product, string Reflectance, Footprint Footprint,
    SunPosition? Sun = null, Remains? Remains = null);

/// <summary>What is left of an original that is gone: the paths of two products, and its <see cref="ColourGrid"/>.</summary>
internal sealed record Remains(string? Registered, string? Clean, byte[]? Colours);

/// <summary>One view of an output folder, for what is made from its finished frames.</summary>
/// <param name="Views">How many there were to choose from.</param>
/// <param name="Archives">Where the originals may be: where the job found them, and where they would be if both folders were moved.</param>
internal sealed record FinishedView(string Folder, long Id, int Views, int Width, int Height, long Count, DateTime? First, DateTime? Last, string[] Archives)
{
    /// <summary>Frames that are read at once. The ledger is let go in between, so that a running job is not held up.</summary>
    private const int Page = 512;

    /// <summary>What the job hides in this view, if anything.</summary>
    public SceneMask? Hidden { get; private init; }

    /// <param name="wanted">Absent for the view with the most frames.</param>
    /// <exception cref="InputException">The folder is no job's, or has no such view.</exception>
    public static FinishedView Open(string folder, int? wanted) => LedgerSnapshot.Read(folder, ledger =>
    {
        var concealment = Concealment.Of(ledger, folder);
        if (concealment is { IsSettled: false })
        {
            throw new InputException($"The area of --hide is not yet blanked in all pictures of {folder}; let its job finish, or run `evenlight update {folder}`.");
        }

        string[] archives = RememberedJob.ArchivePlaces(ledger, folder);
        List<FinishedView> views = ledger.Database.List(
            """
            SELECT view, views.width, views.height, count(*), min(time), max(time) FROM frames JOIN views ON views.id = view
            WHERE status = 'ok' GROUP BY view ORDER BY count(*) DESC, view
            """,
            row => new FinishedView(folder, row.Number(), 0, row.Count(), row.Count(), row.Number(), row.Time(), row.Time(), archives));
        return views.Find(view => view.Id == (wanted ?? view.Id)) is { } chosen ? chosen with { Views = views.Count, Hidden = concealment?.In((int)chosen.Id) }
            : throw new InputException(views.Count == 0
                ? $"{folder} has no finished frames."
                : $"{folder} has no frames of view {wanted}; its views are {string.Join(", ", views.Select(view => view.Id).Order())}.");
    });

    /// <summary>In time order, in flat memory.</summary>
    /// <param name="product">A column of the ledger, or null.</param>
    public IEnumerable<FinishedFrame> Frames(string? product)
    {
        for (long after = 0; PageAfter(after, product) is [_, ..] frames; after = frames[^1].Position)
        {
            foreach (FinishedFrame frame in frames)
            {
                yield return frame;
            }
        }
    }

    /// <param name="given">Where the user says that it is.</param>
    /// <param name="need">What needs it, as the subject of a sentence.</param>
    public string FindArchive(string? given, string need) => Array.Find(given is null ? Archives : [given], Seed.Archives.MayExist)
        ?? throw new InputException($"{need} needs the originals, and there is no archive at {given ?? Archives[0]}; say where it is with --archive.");

    public InputException Lacks(string product) => new($"{Folder} has no {product} frames; run the job again with {product} among its --products.");

    /// <param name="flags">Those that choose frames.</param>
    public InputException NoneLeft(string flags) => new(FormattableString.Invariant($"No frame of view {Id} is left by {flags}")
        + (First is null ? "." : FormattableString.Invariant($"; its frames run from {First:yyyy-MM-dd HH:mm} to {Last:yyyy-MM-dd HH:mm}.")));

    private List<FinishedFrame> PageAfter(long position, string? product)
    {
        static Footprint FootprintOf(Row row) => new(row.Count(), row.Count(), Homography.FromRows(row.Pose().SourceToCanvas.AsSpan()));

        return LedgerSnapshot.Read(Folder, ledger => ledger.Database.List(
            $"""
            SELECT frames.id, position, source, {Row.ClockColumns}, subsequence, {product ?? "NULL"}, ifnull(reflectance, ''),
                width, height, {Row.PoseColumns}, {ledger.Since(2, "sun_elevation")}, {ledger.Since(2, "sun_azimuth")},
                {ledger.Since(4, "nullif(gone, 0)")}, registered, clean,
                {ledger.Since(4, "(SELECT cells FROM colours WHERE frame = frames.id AND gone)")}
            FROM frames JOIN subsequences ON subsequences.id = subsequence
            WHERE frames.view = $1 AND status = 'ok' AND position > $2 ORDER BY position LIMIT {Page}
            """,
            row => new FinishedFrame(
                row.Number(), row.Number(), row.Text(), row.Clock(), row.Number(), row.OptionalText(), row.Text(), FootprintOf(row), row.Sun(),
                row.OptionalNumber() is null ? null : new(row.OptionalText(), row.OptionalText(), row.OptionalBytes())),
            Id, position));
    }
}

namespace Evenlight.Seed;

/// <summary>
/// Reads times from names and folders. Any one name can be read in many ways, so all the ways are tried on a sample of
/// the archive, and the best is applied to every name that it fits. That is repeated on the names left over, since
/// cameras get replaced and several may share a folder.
/// </summary>
/// <param name="prefix">Folders above the archive's root to read with every name.</param>
/// <param name="order">The order of day, month and year wherever the year does not come first in full, if the user gave it.</param>
internal sealed class NameTiming(FileTable files, string prefix, DateOrder? order, CancellationToken cancellation)
{
    /// <summary>Enough to show a layout that fails on one name in a hundred.</summary>
    private const int SampleSize = 1000;

    /// <summary>Each costs a pass over the names left. Random prefixes move the date to some twenty different tokens.</summary>
    private const int MostLayouts = 40;

    /// <summary>Below this share of the archive, a short date without a time of day is taken for chance.</summary>
    private const double LeastShortDateShare = 0.25;

    /// <summary>Random names hold some date or other in about one in a hundred.</summary>
    private const double LeastShare = 0.02;

    private readonly NameTokens tokens = new();
    private readonly List<(NameLayout Layout, int Count)> chosen = [];

    /// <summary>The layouts used, the commonest first.</summary>
    public IEnumerable<NameLayout> Layouts => chosen.OrderByDescending(choice => choice.Count).Select(choice => choice.Layout);

    /// <summary>Set if the names fit two orders of day, month and year equally.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Gives the files their times, and returns how many got one.</summary>
    public int Assign(int[] frames)
    {
        List<int> left = [.. frames];
        while (left.Count > 0 && chosen.Count < MostLayouts && Choose(left, frames.Length) is { } layout)
        {
            chosen.Add((layout, left.RemoveAll(file =>
            {
                bool fits = layout.Read(Tokens(file), out ClockReading reading, out _) == NameFit.Good;
                files[file].SetTime(fits ? reading : null);
                return fits;
            })));
        }

        return frames.Length - left.Count;
    }

    private NameLayout? Choose(List<int> left, int total)
    {
        List<int> sample = files.Sample(left, SampleSize);
        HashSet<NameLayout> candidates = [];
        foreach (int file in sample)
        {
            NameTokens name = Tokens(file);
            candidates.UnionWith(
                NameLayout.Candidates(name).Where(layout => layout.Read(name, out _, out _) == NameFit.Good && IsAllowed(layout)));
        }

        double shareOfOne = (double)left.Count / sample.Count / total;
        List<LayoutEvidence> ranked = Rank(candidates, sample);
        ranked.RemoveAll(
            evidence => evidence.Layout is { IsShortYear: true, Form: TimeForm.None } && evidence.Good * shareOfOne < LeastShortDateShare);
        ranked.RemoveAll(evidence => evidence.Good < LeastShare * sample.Count);
        if (ranked.Count == 0)
        {
            return null;
        }

        if (sample.Count < left.Count && ranked.FindAll(ranked[0].IsRivalledBy) is { Count: > 0 } rivals)
        {
            // A single name anywhere in the archive can settle the order.
            ranked = [.. Rank([ranked[0].Layout, .. rivals.Select(rival => rival.Layout)], left).DefaultIfEmpty(ranked[0])];
        }

        if (ranked.Find(ranked[0].IsRivalledBy) is { } rival)
        {
            Doubt ??= DescribeDoubt(ranked[0].Layout, rival.Layout, sample);
        }

        return ranked[0].Layout;
    }

    private bool IsAllowed(NameLayout layout)
    {
        // Folders above the root often have digits that mean nothing.
        if (prefix.Length > 0 && layout is not { IsDistinctive: true, Form: TimeForm.Clock })
        {
            return false;
        }

        if (layout is { Order: DateOrder.YearMonthDay, IsShortYear: false } or { Order: DateOrder.YearDay or DateOrder.Unix })
        {
            return true;
        }

        // One archive does not change between day first and month first.
        DateOrder opposite = layout.Order == DateOrder.DayMonthYear ? DateOrder.MonthDayYear : DateOrder.DayMonthYear;
        return (order ?? layout.Order) == layout.Order
            && (layout.Order == DateOrder.YearMonthDay || !chosen.Exists(choice => choice.Layout.Order == opposite));
    }

    /// <summary>The plausible layouts, the best first.</summary>
    private List<LayoutEvidence> Rank(IEnumerable<NameLayout> layouts, List<int> names)
    {
        List<LayoutEvidence> all = [.. layouts.Select(layout => new LayoutEvidence(layout))];
        foreach (int file in names)
        {
            NameTokens name = Tokens(file);
            all.ForEach(evidence => evidence.Add(name));
        }

        return [.. all.Where(evidence => evidence.IsPlausible).OrderByDescending(evidence => evidence.Merit)];
    }

    private string DescribeDoubt(NameLayout taken, NameLayout rival, List<int> sample)
    {
        int example = sample.FirstOrDefault(file => Day(taken, file) != Day(rival, file), sample[0]);
        string fields = taken.Order == DateOrder.YearMonthDay || rival.Order == DateOrder.YearMonthDay ? "Day, month and year" : "Day and month";
        return $"{fields} cannot be told apart: {files.Source(example)} is taken as {Day(taken, example)} but may be {Day(rival, example)}. "
            + $"Settle it with --time-format {TimeFormat.NameOf(taken.Order)} or --time-format {TimeFormat.NameOf(rival.Order)}.";

        string Day(NameLayout layout, int file) =>
            layout.Read(Tokens(file), out ClockReading reading, out _) == NameFit.Good ? ScannedFile.Iso(reading.Time, null)[..10] : "";
    }

    private NameTokens Tokens(int file)
    {
        cancellation.ThrowIfCancellationRequested();
        return tokens.Read(files.BorrowSource(file, prefix));
    }
}

using System.Globalization;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>Turns what the user has typed into corrections that fit a folder. Each method throws an <see cref="InputException"/> if it does not.</summary>
internal sealed class CorrectionCheck(LedgerSnapshot ledger, string folder)
{
    public Correction OfFrame(string kind, string typed)
    {
        // frames.csv puts ./ before a name that looks like a formula.
        string plain = typed.Replace(Path.DirectorySeparatorChar, '/');
        plain = plain is ['.', '/', .. var rest] ? rest : plain;
        (string? source, string? reason, bool isGone) = ledger.Database.List(
            $"SELECT source, iif(status = 'skipped', reason, NULL), ifnull({ledger.Since(4, "gone")}, 0) FROM frames WHERE source = $1",
            row => (row.Text(), row.OptionalText(), row.Number() != 0), plain).FirstOrDefault();
        if (source is null)
        {
            throw new InputException($"{folder} has no frame '{typed}'; --{kind} takes values of the source column of {FramesCsv.FileName}.{Suggestion(plain)}");
        }

        return kind == Correction.Keep && reason is not null && (isGone || !Correction.CanKeep(reason))
            ? throw new InputException($"{source} cannot be kept, since {(isGone ? "its original is gone" : $"it was skipped as {reason}")}.")
            : new(0, kind, source);
    }

    /// <summary>Each view after the first joins the first.</summary>
    public IEnumerable<Correction> OfMerge(string typed)
    {
        int[] numbers = [.. typed.Split(',').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int view) ? view : 0)];
        if (numbers.Length < 2 || numbers.Min() < 1 || numbers.Distinct().Count() < numbers.Length)
        {
            throw new InputException($"--{Correction.Merge} takes the numbers of different views, such as 1,2, not '{typed}'.");
        }

        NamedView[] views = Array.ConvertAll(numbers, Named);
        return [.. views.Skip(1).Select(view => new Correction(0, Correction.Merge, Views: [views[0], view]))];
    }

    /// <summary>By the frame that fits it best, which is the least likely to change its view.</summary>
    private NamedView Named(int view) =>
        ledger.Database.List("SELECT source FROM frames WHERE view = $1 ORDER BY agreement DESC LIMIT 1", row => new NamedView(view, row.Text()), view).FirstOrDefault()
        ?? throw new InputException(
            $"{folder} has no view {view}; its views are {string.Join(", ", ledger.Database.List("SELECT DISTINCT view FROM subsequences ORDER BY view", row => row.Number()))}.");

    private string Suggestion(string typed) => ledger.Database.List(
        "SELECT source FROM frames WHERE substr('/' || source, -length($1)) = $1 COLLATE NOCASE LIMIT 2", row => row.Text(), $"/{typed.Split('/')[^1]}") is [string only]
        ? $" Did you mean '{only}'?"
        : "";
}

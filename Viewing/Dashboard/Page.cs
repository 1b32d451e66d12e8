using System.Security.Cryptography;
using System.Text;

namespace Evenlight.Viewing;

/// <summary>A page, put together from the embedded files.</summary>
/// <param name="scripts">They form one module, so each may use what those before it declare.</param>
internal sealed class Page(string markup, string[] scripts, string[] styles)
{
    /// <summary>The dashboard of a job, <c>serve</c> and the report share it.</summary>
    public static Page OfJob { get; } = new(
        "page.html",
        ["dom.js", "words.js", "source.js", "plot.js", "calendar.js", "trends.js", "comparison.js", "viewer.js", "summary.js", "workers.js", "findings.js", "region-list.js", "regions.js", "main.js"],
        ["theme.css", "layout.css", "pictures.css"]);

    public static Page OfFleet { get; } = new("fleet.html", ["fleet.js"], ["theme.css", "layout.css", "fleet.css"]);

    /// <summary>It runs only its own script and style, and no other site may frame it.</summary>
    public string ContentPolicy => field ??=
        $"default-src 'none'; script-src {Digest(Script)}; style-src {Digest(Style)}; img-src 'self' data:; connect-src 'self'; "
        + "frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    private string Markup => field ??= Read(markup);

    private string Script => field ??= Read(scripts);

    private string Style => field ??= Read(styles);

    /// <summary>The page before and after the JSON that it holds: a report's data, or <c>null</c> to have it ask the server.</summary>
    public (string Head, string Tail) AroundData()
    {
        string[] halves = Markup.Split("{{data}}");
        return (halves[0].Replace("{{style}}", Style, StringComparison.Ordinal), halves[1].Replace("{{script}}", Script, StringComparison.Ordinal));
    }

    private static string Digest(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string Read(params string[] names) => string.Join('\n', names.Select(name =>
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream($"Pages/{name}")!);
        return reader.ReadToEnd();
    }));
}

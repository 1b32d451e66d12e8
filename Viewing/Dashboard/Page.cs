namespace Evenlight.Viewing;

/// <summary>The one page that the dashboard, <c>serve</c> and the report share, put together from the embedded files.</summary>
internal static class Page
{
    /// <summary>The scripts form one module, so each may use what those before it declare.</summary>
    public static string Script { get; } = Read(
        "dom.js", "words.js", "source.js", "plot.js", "calendar.js", "trends.js", "comparison.js",
        "viewer.js", "summary.js", "workers.js", "findings.js", "region-list.js", "regions.js", "main.js");

    public static string Style { get; } = Read("theme.css", "layout.css", "pictures.css");

    /// <summary>The page before and after the JSON that it holds: a report's data, or <c>null</c> to have it ask the server.</summary>
    public static (string Head, string Tail) AroundData()
    {
        string[] halves = Read("page.html").Split("{{data}}");
        return (halves[0].Replace("{{style}}", Style, StringComparison.Ordinal), halves[1].Replace("{{script}}", Script, StringComparison.Ordinal));
    }

    private static string Read(params string[] names) => string.Join('\n', names.Select(name =>
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream($"Pages/{name}")!);
        return reader.ReadToEnd();
    }));
}

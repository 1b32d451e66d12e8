using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Evenlight.Viewing;

/// <summary>Greenness over time as an SVG picture. Readings that fall into one pixel are one dot, so its size is bounded.</summary>
/// <param name="joinsDots">Whether a line runs through them, as suits windows of days.</param>
internal sealed class CurvePlot(FinishedView view, Region[] regions, string title, bool joinsDots)
{
    private const int Width = 960, Height = 480, Left = 70, Right = Width - 30, Top = 50, Bottom = Height - 50, LegendRow = 20;

    /// <summary>Steps of greenness that are told apart.</summary>
    private const int Steps = 2000;

    /// <summary>Okabe and Ito's, which the colour-blind tell apart too.</summary>
    private static readonly string[] Colours = ["#009e73", "#d55e00", "#0072b2", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Dictionary<Region, SortedSet<(int X, int Green)>> dots = regions.ToDictionary(region => region, _ => new SortedSet<(int, int)>());
    private long count;

    public bool IsEmpty => dots.Values.All(region => region.Count == 0);

    public void Add(Reading reading)
    {
        // Frames without times stand in their order.
        double? place = view.First is null ? (double)(count++ / regions.Length) / Math.Max(view.Count - 1, 1) : PlaceOf(reading.Time?.Time);
        if (place is not null && float.IsFinite(reading.Coordinates.Y))
        {
            dots[reading.Region].Add((Across(place.Value), (int)MathF.Round(Steps * reading.Coordinates.Y)));
        }
    }

    /// <param name="seasons">For the regions that have one: the smooth curve and its dates, which count from a moment.</param>
    public void Save(TextWriter text, Dictionary<Region, (DateTime Start, Season Season)> seasons)
    {
        int[] greens = [.. dots.Values.SelectMany(region => region).Select(dot => dot.Green).DefaultIfEmpty(Steps / 3)];
        int tick = Array.Find([4, 10, 20, 40, 100, 200, 400], size => 8 * size >= greens.Max() - greens.Min());
        (int low, int high) = ((greens.Min() - 1) / tick * tick, ((greens.Max() / tick) + 1) * tick);
        int Down(int green) => Bottom - ((green - low) * (Bottom - Top) / (high - low));

        int height = Height + (LegendRow * regions.Length);
        new XElement(
            Svg + "svg",
            Attributes(("viewBox", $"0 0 {Width} {height}"), ("width", Width), ("height", height), ("font-family", "sans-serif"), ("font-size", 13)),
            Shape("rect", ("width", Width), ("height", height), ("fill", "white")),
            Text(title, Left, Top - 22, "start", size: 16),
            Enumerable.Range(0, ((high - low) / tick) + 1).Select(i => low + (i * tick)).Select(green => new[]
            {
                Shape("path", ("d", $"M{Left} {Down(green)}H{Right}"), ("stroke", "#ddd")),
                Text(((double)green / Steps).ToString("F3", CultureInfo.InvariantCulture), Left - 8, Down(green) + 4, "end"),
            }),
            Ticks().Select(mark => new[] { Shape("path", ("d", $"M{mark.X} {Bottom}v5"), ("stroke", "#555")), Text(mark.Label, mark.X, Bottom + 22, "middle") }),
            regions.Select((region, i) => seasons.TryGetValue(region, out var fit) ? Dates(fit.Start, fit.Season, i, Down) : null),
            regions.Select((region, i) => Curve(region, i, Down))).Save(text);
    }

    private static int Across(double place) => Left + (int)Math.Round((Right - Left) * Math.Clamp(place, 0, 1));

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] all) => all.Select(each => new XAttribute(each.Name, each.Value));

    private static XElement Shape(string kind, params (string Name, object Value)[] attributes) => new(Svg + kind, Attributes(attributes));

    private static XElement Text(string text, int x, int y, string anchor, int size = 13) => new(
        Svg + "text",
        Attributes(("x", x), ("y", y), ("text-anchor", anchor), ("font-size", size), ("fill", "#222")),
        string.Concat(text.EnumerateRunes().Select(letter => letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) ? "?" : letter.ToString())));

    private double? PlaceOf(DateTime? time) => view.First == view.Last ? (time is null ? null : 0.5) : (time - view.First) / (view.Last - view.First);

    private XElement Curve(Region region, int index, Func<int, int> down)
    {
        (string colour, int legend) = (Colours[index % Colours.Length], Height + (LegendRow * index));
        string[] points = [.. dots[region].Select(dot => $"{dot.X} {down(dot.Green)}")];
        return new(
            Svg + "g",
            joinsDots ? Shape("polyline", ("points", string.Join(' ', points)), ("fill", "none"), ("stroke", colour), ("stroke-width", 1.5)) : null,
            Shape("path", ("d", string.Concat(points.Append($"{Left} {legend - 4}").Select(point => $"M{point}h.1"))), ("stroke", colour),
                ("stroke-width", points.Length > Width ? 2 : 5), ("stroke-linecap", "round")),
            Text(region.Name, Left + 12, legend, "start"));
    }

    /// <summary>The smooth curve; and for each date a line, a band for its interval and, if they fit, its name and day.</summary>
    private XElement Dates(DateTime start, Season season, int index, Func<int, int> down)
    {
        const int MostLabels = 8;
        string colour = Colours[index % Colours.Length];
        int X(double day) => Across(PlaceOf(start.AddDays(day))!.Value);

        IEnumerable<string> points = season.Curve.Select((green, day) => (X: X(day), Y: Math.Clamp(down((int)Math.Round(Steps * green)), Top, Bottom)))
            .DistinctBy(point => point.X).Select(point => $"{point.X} {point.Y}");
        return new(
            Svg + "g",
            Shape("polyline", ("points", string.Join(' ', points)), ("fill", "none"), ("stroke", colour), ("stroke-width", 2)),
            season.Transitions.Select(each =>
            {
                (string label, int x) = (FormattableString.Invariant($"{each.Name} {start.AddDays(each.Day):yyyy-MM-dd}"), X(each.Day));
                bool isRightwards = x < Left + 160 || (x < Right - 160 && each.Rises);
                return new XElement(
                    Svg + "g",
                    new XElement(Svg + "title", label),
                    Shape("path", ("d", $"M{X(each.Earliest)} {Top}H{X(each.Latest)}V{Bottom}H{X(each.Earliest)}z"), ("fill", colour), ("opacity", 0.15)),
                    Shape("path", ("d", $"M{x} {Top}V{Bottom}"), ("stroke", colour), ("stroke-dasharray", "4 3")),
                    season.Transitions.Length > MostLabels ? null
                        : Text(label, x + (isRightwards ? 5 : -5), Bottom - 8 - (14 * ((2 * index) + (each.Rises ? 1 : 0))), isRightwards ? "start" : "end", size: 11));
            }));
    }

    /// <summary>At most eight round moments.</summary>
    private IEnumerable<(int X, string Label)> Ticks()
    {
        const int Most = 8;
        if ((view.First, view.Last) is not (DateTime first, DateTime last))
        {
            return [(Left, "Frame 1"), (Right, $"{view.Count}")];
        }

        double days = (last - first).TotalDays / Most;
        double step = Array.Find([1 / 24.0, 1 / 8.0, 0.25, 1, 2, 7, 14], size => size >= days);
        int months = Array.Find([1, 2, 3, 6, 12, 24, 60, 240], size => 30 * size >= days);
        string form = step == 0 ? "yyyy-MM" : step < 1 ? "MM-dd HH:mm" : "yyyy-MM-dd";
        return Enumerable.Range(0, 4 * Most)
            .Select(i => step > 0 ? first.Date.AddHours(Math.Round(24 * step * i)) : new DateTime(first.Year, 1, 1).AddMonths(i * months))
            .Where(time => time >= first && time <= last)
            .DefaultIfEmpty(first)
            .Select(time => (Across(PlaceOf(time)!.Value), time.ToString(form, CultureInfo.InvariantCulture)));
    }
}

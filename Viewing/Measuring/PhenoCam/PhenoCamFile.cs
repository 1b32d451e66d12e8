using System.Globalization;
using System.Numerics;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>
/// A table of one region in the form of the PhenoCam Network (Richardson et al. 2018; Seyednasrollah et al. 2019), as vegindex writes it
/// and phenocamr reads it: lines of comment, and then CSV with NA for what is missing.
/// </summary>
internal abstract class PhenoCamFile(TextWriter text, Site site)
{
    protected const string Missing = "NA";

    protected Site Site => site;

    /// <summary>In time order. It must have a time.</summary>
    public abstract void Write(Reading reading);

    public virtual void Finish()
    {
    }

    protected static string Number(double? value, string form = "F5") => value is { } known && double.IsFinite(known) ? ReadingsCsv.Number(known, form) : Missing;

    protected static string Text(DateTime time, string form = "yyyy-MM-dd") => time.ToString(form, CultureInfo.InvariantCulture);

    /// <summary>R takes an apostrophe for a quotation mark, and # for a comment, unless the field is quoted.</summary>
    protected static string FileName(Reading reading)
    {
        string name = CsvTable.PathField(reading.Frame.Source[(reading.Frame.Source.LastIndexOf('/') + 1)..].ReplaceLineEndings(" "));
        return name.AsSpan().ContainsAny(",\"'#") ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;
    }

    /// <summary>The network keeps the values of frames that are only dark or under a low sun, and leaves it to the reader to filter them.</summary>
    protected static bool HasValues(Reading reading) => reading.Flag is null or Doubts.LowSun or Doubts.Dark && Vector3.Sum(reading.Colours.Means) > 0;

    /// <param name="title">phenocamr tells the kind of file by it.</param>
    protected void WriteHeader(string title, string[] fields, IEnumerable<string> columns)
    {
        (string day, string time) = (Text(DateTime.Now), Text(DateTime.Now, "HH:mm:ss"));
        string[] comments =
        [
            "", $"{title} for {site.Name}", "",
            $"Site: {site.Name}", $"Veg Type: {site.Vegetation}", $"ROI ID Number: {Number(site.Number, "0000")}",
            $"Lat: {Number(site.Place?.Latitude, "0.####")}", $"Lon: {Number(site.Place?.Longitude, "0.####")}", $"Elev: {Missing}",
            $"UTC Offset: {Number(site.StandardOffset?.TotalHours, "0.##")}",
            .. fields, $"Creation Date: {day}", $"Creation Time: {time}", $"Update Date: {day}", $"Update Time: {time}", "",
        ];
        Array.ForEach(comments, comment => WriteRow([$"# {comment}".TrimEnd()]));
        WriteRow(columns);
    }

    protected void WriteRow(IEnumerable<string> fields) => text.Write($"{string.Join(',', fields)}\n");
}

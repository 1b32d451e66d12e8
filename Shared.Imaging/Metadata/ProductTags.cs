using System.Text;
using System.Text.RegularExpressions;

namespace Evenlight.Imaging;

/// <summary>What a product says of itself besides its pixels. Nothing else of the original's metadata is passed on, least of all its place.</summary>
/// <param name="Time">On the camera's clock, with its <paramref name="Offset"/> from UTC.</param>
/// <param name="Panorama">XMP attributes that tell a viewer how to wrap the picture round, if it is of a 360° camera.</param>
internal readonly partial record struct ProductTags(DateTime? Time, TimeSpan? Offset, string? Panorama = null)
{
    private const string PanoramaSchema = "http://ns.google.com/photos/1.0/panorama/";

    /// <summary>Null if there is nothing to say in XMP.</summary>
    public byte[]? Xmp => Panorama is null ? null : Encoding.UTF8.GetBytes(
        "<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?><x:xmpmeta xmlns:x=\"adobe:ns:meta/\">"
        + "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">"
        + $"<rdf:Description rdf:about=\"\" xmlns:GPano=\"{PanoramaSchema}\"{Panorama}/></rdf:RDF></x:xmpmeta><?xpacket end=\"w\"?>");

    /// <summary>Those that a product has.</summary>
    public static ProductTags In(ReadOnlySpan<byte> file)
    {
        Capture capture = Exif.Of(file).Capture();
        return new(capture.Time, capture.Offset, PanoramaIn(file));
    }

    /// <summary>Its projection and its place on the sphere, whether they are written as attributes or as elements, and under any prefix.</summary>
    public static string? PanoramaIn(ReadOnlySpan<byte> file)
    {
        string packet = XmpPacket.In(file);
        return packet.Contains(PanoramaSchema, StringComparison.Ordinal) && PanoramaProperty().Matches(packet) is [_, ..] found
            ? string.Concat(found.DistinctBy(match => match.Groups["name"].Value).Select(match => $" GPano:{match.Groups["name"]}=\"{match.Groups["value"]}\""))
            : null;
    }

    [GeneratedRegex(
        """:(?<name>ProjectionType|UsePanoramaViewer|(CroppedArea(Left|Top|ImageWidth|ImageHeight)|FullPano(Width|Height))Pixels)\s*(=\s*["']|>)\s*(?<value>[A-Za-z0-9.-]{1,32})""",
        RegexOptions.ExplicitCapture)]
    private static partial Regex PanoramaProperty();
}

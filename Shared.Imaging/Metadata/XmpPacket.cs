using System.Text;

namespace Evenlight.Imaging;

/// <summary>Every format stores XMP as plain text, so that it can be found without knowing the format.</summary>
internal static class XmpPacket
{
    private const int MostBytes = 1 << 16;

    /// <summary>The packet and whatever follows it within the limit. Empty if there is none.</summary>
    public static string In(ReadOnlySpan<byte> file) =>
        file.IndexOf("<rdf:RDF"u8) is >= 0 and int start ? Encoding.UTF8.GetString(file.Slice(start, Math.Min(MostBytes, file.Length - start))) : "";
}

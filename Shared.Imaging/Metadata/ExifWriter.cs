using System.Globalization;
using System.Text;

namespace Evenlight.Imaging;

/// <summary>Writes the EXIF data of a product: its capture time, if it has one, and that its colours are sRGB.</summary>
internal static class ExifWriter
{
    private const ushort AcrossTag = 0x011A, DownTag = 0x011B, UnitTag = 0x0128, ChromaPlaceTag = 0x0213;
    private const ushort VersionTag = 0x9000, ComponentsTag = 0x9101, FlashpixTag = 0xA000, ColourSpaceTag = 0xA001, WidthTag = 0xA002, HeightTag = 0xA003;
    private const ushort TextType = 2, ShortType = 3, LongType = 4, FractionType = 5, BytesType = 7;
    private const int HeaderBytes = 8;

    /// <summary>A little-endian TIFF structure.</summary>
    /// <param name="jpeg">The size of a JPEG picture, for which the standard requires more tags.</param>
    public static byte[] Write(ProductTags tags, (int Width, int Height)? jpeg = null)
    {
        static byte[] Text(FormattableString text) => Encoding.ASCII.GetBytes($"{text.ToString(CultureInfo.InvariantCulture)}\0");
        static Entry Short(ushort tag, int value) => new(tag, ShortType, [(byte)value, (byte)(value >> 8)]);

        List<Entry> main = [], details = [new(VersionTag, BytesType, [.. "0232"u8]), Short(ColourSpaceTag, 1)];
        if (jpeg is (int width, int height))
        {
            // 72 to the inch, which the standard gives for an unknown resolution; and Y, Cb and Cr, with the chroma centred.
            byte[] unknown = [72, 0, 0, 0, 1, 0, 0, 0];
            main.AddRange([new(AcrossTag, FractionType, unknown), new(DownTag, FractionType, unknown), Short(UnitTag, 2), Short(ChromaPlaceTag, 1)]);
            details.AddRange([new(ComponentsTag, BytesType, [1, 2, 3, 0]), new(FlashpixTag, BytesType, [.. "0100"u8]), Short(WidthTag, width), Short(HeightTag, height)]);
        }

        if (tags.Time is { } time)
        {
            details.Add(new(Exif.TakenTag, TextType, Text($"{time:yyyy':'MM':'dd HH':'mm':'ss}")));
            details.AddRange(tags.Offset is { } zone ? [new(Exif.TakenOffsetTag, TextType, Text($"{(zone < TimeSpan.Zero ? '-' : '+')}{zone:hh\\:mm}"))] : []);
            details.AddRange(time.Millisecond > 0 ? [new(Exif.TakenFractionTag, TextType, Text($"{time:fff}"))] : []);
        }

        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write("II*\0"u8);
        writer.Write(HeaderBytes);
        int detailsStart = HeaderBytes + FolderBytes(main.Count + 1) + main.Where(entry => entry.Type == FractionType).Sum(entry => entry.Value.Length);
        WriteFolder(writer, [.. main, new(Exif.ExifFolderTag, LongType, [(byte)detailsStart, 0, 0, 0])]);
        WriteFolder(writer, [.. details.OrderBy(entry => entry.Tag)]);
        return bytes.ToArray();
    }

    private static int FolderBytes(int entries) => sizeof(ushort) + (entries * Exif.EntryBytes) + sizeof(int);

    private static void WriteFolder(BinaryWriter writer, Entry[] entries)
    {
        int end = (int)writer.BaseStream.Position + FolderBytes(entries.Length);
        List<byte> longValues = [];
        writer.Write((ushort)entries.Length);
        foreach ((ushort tag, ushort type, byte[] value) in entries)
        {
            writer.Write(tag);
            writer.Write(type);
            writer.Write(type is ShortType or LongType or FractionType ? 1 : value.Length);
            if (value.Length <= sizeof(int))
            {
                writer.Write([.. value, .. new byte[sizeof(int) - value.Length]]);
            }
            else
            {
                writer.Write(end + longValues.Count);
                longValues.AddRange([.. value, .. new byte[value.Length % 2]]);
            }
        }

        writer.Write(0);
        writer.Write([.. longValues]);
    }

    private readonly record struct Entry(ushort Tag, ushort Type, byte[] Value);
}

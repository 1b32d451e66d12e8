using System.Globalization;
using System.Text;

namespace Evenlight.Imaging;

/// <summary>Writes the EXIF data of a product: its capture time, if it has one, and that its colours are sRGB.</summary>
internal static class ExifWriter
{
    private const ushort VersionTag = 0x9000, ColourSpaceTag = 0xA001;
    private const ushort TextType = 2, ShortType = 3, LongType = 4, BytesType = 7;
    private const int HeaderBytes = 8;

    /// <summary>A little-endian TIFF structure.</summary>
    public static byte[] Write(Capture capture)
    {
        static byte[] Text(FormattableString text) => Encoding.ASCII.GetBytes($"{text.ToString(CultureInfo.InvariantCulture)}\0");

        List<Entry> details = [new(VersionTag, BytesType, [.. "0232"u8]), new(ColourSpaceTag, ShortType, [1, 0])];
        if (capture.Time is { } time)
        {
            details.Add(new(Exif.TakenTag, TextType, Text($"{time:yyyy':'MM':'dd HH':'mm':'ss}")));
            details.AddRange(capture.Offset is { } zone ? [new(Exif.TakenOffsetTag, TextType, Text($"{(zone < TimeSpan.Zero ? '-' : '+')}{zone:hh\\:mm}"))] : []);
            details.AddRange(time.Millisecond > 0 ? [new(Exif.TakenFractionTag, TextType, Text($"{time:fff}"))] : []);
        }

        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write("II*\0"u8);
        writer.Write(HeaderBytes);
        WriteFolder(writer, [new(Exif.ExifFolderTag, LongType, [(byte)(HeaderBytes + FolderBytes(1)), 0, 0, 0])]);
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
            writer.Write(type is ShortType or LongType ? 1 : value.Length);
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

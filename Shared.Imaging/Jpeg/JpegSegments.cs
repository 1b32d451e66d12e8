using System.Buffers.Binary;

namespace Evenlight.Imaging;

/// <summary>The marker codes of ITU-T T.81, table B.1.</summary>
internal static class JpegMarker
{
    public const byte Baseline = 0xC0, Extended = 0xC1, Progressive = 0xC2, HuffmanTables = 0xC4;
    public const byte Arithmetic = 0xC9, ProgressiveArithmetic = 0xCA;
    public const byte FirstRestart = 0xD0, LastRestart = 0xD7, Start = 0xD8, End = 0xD9, Scan = 0xDA;
    public const byte QuantisationTables = 0xDB, RestartInterval = 0xDD;
    public const byte Jfif = 0xE0, Exif = 0xE1, Profile = 0xE2, Adobe = 0xEE;

    /// <summary>From the body of Adobe's segment: 0 for RGB or CMYK, 1 for YCbCr and 2 for YCCK. -1 if it is no such segment.</summary>
    public static int AdobeTransform(ReadOnlySpan<byte> body) => body.Length >= 12 && body.StartsWith("Adobe"u8) ? body[11] : -1;

    public static bool IsFrame(byte marker) => marker is >= 0xC0 and <= 0xCF and not (HuffmanTables or 0xC8 or 0xCC);
}

/// <summary>Walks the marker segments of a JPEG file, passing over stray bytes between them as decoders do.</summary>
internal ref struct JpegSegments(ReadOnlySpan<byte> file)
{
    private readonly ReadOnlySpan<byte> file = file;

    public byte Marker { get; private set; }

    /// <summary>The segment without its marker and length.</summary>
    public ReadOnlySpan<byte> Body { get; private set; }

    /// <summary>Where the segment ends.</summary>
    public int Position { get; private set; }

    public static void Write(PooledBytes output, byte marker, ReadOnlySpan<byte> body)
    {
        output.Write([0xFF, marker, (byte)((body.Length + 2) >> 8), (byte)(body.Length + 2)]);
        output.Write(body);
    }

    /// <summary>Goes to the next whole segment. False at the end marker, and where the file runs out.</summary>
    public bool MoveNext()
    {
        int at = NextMarker(Position);
        while (at < file.Length && file[at + 1] is JpegMarker.Start or < JpegMarker.Baseline)
        {
            at = NextMarker(at + 2);
        }

        Marker = at < file.Length ? file[at + 1] : default;
        if (Marker == JpegMarker.End || at + 4 > file.Length)
        {
            return false;
        }

        int length = Math.Max((int)BinaryPrimitives.ReadUInt16BigEndian(file[(at + 2)..]), 2);
        if (at + 2 + length > file.Length)
        {
            return false;
        }

        Body = file.Slice(at + 4, length - 2);
        Position = at + 2 + length;
        return true;
    }

    /// <summary>Takes the coded data that follows a scan's header, restart markers included.</summary>
    public ReadOnlySpan<byte> TakeCodedData()
    {
        int start = Position;
        Position = NextMarker(start);
        return file[start..Position];
    }

    private readonly int NextMarker(int at)
    {
        for (; file[at..].IndexOf((byte)0xFF) is >= 0 and int skip && at + skip + 1 < file.Length; at += skip + 1)
        {
            if (file[at + skip + 1] is not (0 or 0xFF or (>= JpegMarker.FirstRestart and <= JpegMarker.LastRestart)))
            {
                return at + skip;
            }
        }

        return file.Length;
    }
}

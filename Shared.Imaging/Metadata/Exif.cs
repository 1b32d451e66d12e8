using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Evenlight.Algorithms.Judging;

namespace Evenlight.Imaging;

/// <summary>
/// The few tags that matter here, from the TIFF structure that EXIF uses (CIPA DC-008). Cameras write it carelessly,
/// so whatever points outside the data counts as absent.
/// </summary>
/// <remarks>MetadataExtractor 2.4 throws on the mere start of a file, and misses the time in two of the three trail cameras' notes that we test.</remarks>
internal readonly ref struct Exif(ReadOnlySpan<byte> tiff)
{
    public const int ExifFolderTag = 0x8769, TakenTag = 0x9003, TakenOffsetTag = 0x9011, TakenFractionTag = 0x9291, EntryBytes = 12;

    private const int OrientationTag = 0x0112, ModifiedTag = 0x0132, DigitisedTag = 0x9004, MakerNoteTag = 0x927C, GpsFolderTag = 0x8825, LatitudeTag = 2, LongitudeTag = 4;
    private const int SamplesTag = 0x0115, PlanarTag = 0x011C, ExtraSamplesTag = 0x0152;

    private static readonly string[] TimeForms = ["yyyy:MM:dd HH:mm:ss", "yyyy-MM-dd HH:mm:ss", "yyyy/MM/dd HH:mm:ss", "yyyy-MM-dd'T'HH:mm:ss"];

    private readonly ReadOnlySpan<byte> tiff = tiff;

    public int Orientation => Entry(Long(4), OrientationTag) is > 0 and long entry ? Short(entry + 8) : 1;

    /// <summary>The EXIF data within a file, or within the start of one.</summary>
    public static Exif Of(ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<byte> found = ImageFormats.Detect(file) switch
        {
            ImageFormat.Jpeg => JpegHeader.FindExif(file),
            ImageFormat.Tiff => file,
            ImageFormat.Png => Chunk(file, "eXIf"u8, first: 8, isPng: true),
            ImageFormat.WebP => Chunk(file, "EXIF"u8, first: 12, isPng: false),
            _ => [],
        };
        return new(found.StartsWith(JpegHeader.ExifMark) ? found[JpegHeader.ExifMark.Length..] : found);
    }

    /// <summary>Whether a TIFF file ends before its first directory does, which most writers put last.</summary>
    public static bool PointsPastEnd(ReadOnlySpan<byte> file)
    {
        var exif = new Exif(file);
        return file.Length < 8 || (exif.Short(2) == 42 && exif.Long(4) + 2 + (exif.Short(exif.Long(4)) * EntryBytes) > file.Length);
    }

    /// <summary>
    /// A TIFF file that has grey and alpha in separate planes, relabelled as the grey plane alone; any other file as it is.
    /// libvips 8.18 shifts the rows of such a file and reports nothing.
    /// </summary>
    public static ReadOnlySpan<byte> WithoutAlphaPlane(ReadOnlySpan<byte> file)
    {
        var exif = new Exif(file);
        long main = exif.Long(4), samples = exif.Entry(main, SamplesTag);
        long planar = exif.Entry(main, PlanarTag), extra = exif.Entry(main, ExtraSamplesTag);
        if (samples == 0 || planar == 0 || extra == 0 || exif.Short(samples + 8) != 2 || exif.Short(planar + 8) != 2)
        {
            return file;
        }

        // One sample to a pixel, and a tag number that means nothing in place of the extra sample's.
        byte[] copy = file.ToArray();
        copy[samples + (file[0] == 'I' ? 8 : 9)] = 1;
        copy[extra] = copy[extra + 1] = 0xFE;
        return copy;
    }

    /// <summary>The time of the file's last change.</summary>
    public DateTime? Modified() => Time(Long(4), ModifiedTag);

    public Capture Capture()
    {
        // TIFF/EP puts the time into the main folder.
        long main = Long(4), details = Folder(ExifFolderTag), gps = Folder(GpsFolderTag);
        var position = new Place(Degrees(gps, LatitudeTag, negative: "S"), Degrees(gps, LongitudeTag, negative: "W"));
        Place? place = position is { IsOnEarth: true } and not (0, 0) ? position : null;
        if ((Time(details, TakenTag) ?? Time(main, TakenTag) ?? Time(details, DigitisedTag) ?? TrailCameraNote.TimeIn(MakerNote(details))) is not { } time)
        {
            return new(null, null, place);
        }

        if (decimal.TryParse("0." + Text(details, TakenFractionTag), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal part))
        {
            time = time.AddTicks(Math.Min((long)(part * TimeSpan.TicksPerSecond), TimeSpan.TicksPerSecond - 1));
        }

        bool hasOffset = DateTimeOffset.TryParseExact(
            "2000-01-01" + Text(
                details, TakenOffsetTag), "yyyy-MM-ddzzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTimeOffset zone);
        return new(time, hasOffset ? zone.Offset : null, place);
    }

    private static ReadOnlySpan<byte> Chunk(ReadOnlySpan<byte> file, ReadOnlySpan<byte> name, int first, bool isPng)
    {
        for (long at = first; at + 8 <= file.Length;)
        {
            ReadOnlySpan<byte> chunk = file[(int)at..];
            long length = isPng ? BinaryPrimitives.ReadUInt32BigEndian(chunk) : BinaryPrimitives.ReadUInt32LittleEndian(chunk[4..]);
            if (chunk[(isPng ? 4 : 0)..].StartsWith(name))
            {
                return chunk.Slice(8, (int)Math.Min(length, chunk.Length - 8));
            }

            at += 8 + length + (isPng ? 4 : length & 1);
        }

        return [];
    }

    /// <summary>As much of it as the data holds.</summary>
    private ReadOnlySpan<byte> MakerNote(long folder) => Entry(folder, MakerNoteTag) is > 0 and long entry && Long(entry + 8) is var start && start < tiff.Length
        ? tiff.Slice((int)start, (int)Math.Min(Long(entry + 4), tiff.Length - start))
        : [];

    private long Folder(int tag) => Entry(Long(4), tag) is > 0 and long link ? Long(link + 8) : 0;

    /// <summary>From three fractions, with the side of the globe in the tag before. Not a number if they are absent.</summary>
    private double Degrees(long folder, int tag, string negative)
    {
        long entry = Entry(folder, tag), start = Long(entry + 8);
        double degrees = entry > 0 && Long(entry + 4) == 3 && start + 24 <= tiff.Length ? 0 : double.NaN;
        for (int part = 0; part < 3; part++)
        {
            degrees += Long(start + (8 * part)) / (Math.Max(Long(start + (8 * part) + 4), 1) * Math.Pow(60, part));
        }

        return Text(folder, tag - 1) == negative ? -degrees : degrees;
    }

    private DateTime? Time(long folder, int tag) =>
        DateTime.TryParseExact(Text(folder, tag), TimeForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time) ? time : null;

    private string Text(long folder, int tag)
    {
        const int LongestText = 64;
        long entry = Entry(folder, tag), length = Long(entry + 4), start = length <= 4 ? entry + 8 : Long(entry + 8);
        return entry > 0 && length <= LongestText && start + length <= tiff.Length
            ? Encoding.ASCII.GetString(tiff.Slice((int)start, (int)length)).Trim('\0', ' ')
            : "";
    }

    /// <summary>Where a tag's entry lies, or 0.</summary>
    private long Entry(long folder, int tag)
    {
        long end = folder == 0 ? 0 : Math.Min(folder + 2 + (Short(folder) * EntryBytes), tiff.Length);
        for (long at = folder + 2; at + EntryBytes <= end; at += EntryBytes)
        {
            if (Short(at) == tag)
            {
                return at;
            }
        }

        return 0;
    }

    private int Short(long at) => at + 2 > tiff.Length ? 0
        : tiff[0] == 'I' ? BinaryPrimitives.ReadUInt16LittleEndian(tiff[(int)at..]) : BinaryPrimitives.ReadUInt16BigEndian(tiff[(int)at..]);

    private long Long(long at) => at + 4 > tiff.Length ? 0
        : tiff[0] == 'I' ? BinaryPrimitives.ReadUInt32LittleEndian(tiff[(int)at..]) : BinaryPrimitives.ReadUInt32BigEndian(tiff[(int)at..]);
}

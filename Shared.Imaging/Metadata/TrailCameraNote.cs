using System.Buffers.Binary;

namespace Evenlight.Imaging;

/// <summary>The time in the maker note of a Reconyx trail camera, which may be the only one in its files.</summary>
internal static class TrailCameraNote
{
    private const int Fields = 6;

    /// <summary>Null for another maker's note, and for a time that does not exist.</summary>
    public static DateTime? TimeIn(ReadOnlySpan<byte> note)
    {
        static int Word(ReadOnlySpan<byte> at, int index) => BinaryPrimitives.ReadUInt16LittleEndian(at[(2 * index)..]);

        // The fields' places in the HyperFire, the UltraFire and the HyperFire 2. Each begins with the second, the minute and the hour.
        const int First = 0x16, Ultra = 0x3B, Second = 0x3E;
        return note.Length < Second + (2 * Fields) ? null
            : note is [0x01, 0xF1, ..] && note[First..] is var first ? Time(Word(first, 5), Word(first, 3), Word(first, 4), Word(first, 2), Word(first, 1), Word(first, 0))
            : note.StartsWith("RECONYXUF\0"u8) && note[Ultra..] is var ultra ? Time(Word(ultra[5..], 0), ultra[4], ultra[3], ultra[2], ultra[1], ultra[0])
            : note.StartsWith("RECONYXH2\0"u8) && note[Second..] is var next ? Time(Word(next, 5), Word(next, 4), Word(next, 3), Word(next, 2), Word(next, 1), Word(next, 0))
            : null;
    }

    private static DateTime? Time(int year, int month, int day, int hour, int minute, int second) =>
        year is >= 1970 and < 2100 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour < 24 && minute < 60 && second < 60
            ? new(year, month, day, hour, minute, second)
            : null;
}

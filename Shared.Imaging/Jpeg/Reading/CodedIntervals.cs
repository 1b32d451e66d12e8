using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>A scan's coded data without its stuffed zeros and restart markers, so that it can be read a word at a time.</summary>
/// <param name="Bytes">With room behind the data for a reader that overruns it by a whole unit before it looks.</param>
/// <param name="Ends">Where each restart interval ends and the next begins.</param>
internal sealed record CodedIntervals(byte[] Bytes, List<int> Ends)
{
    /// <summary>Six blocks of 64 codes of 16 bits, each with a value of 15; and two words of reading ahead.</summary>
    public const int LargestOverrun = (6 * 64 * 31 / 8) + 16;

    /// <summary>Null if the restart markers are out of order, or the bytes that may fill the space before one stand elsewhere.</summary>
    public static CodedIntervals? Of(ReadOnlySpan<byte> data, Workspace workspace)
    {
        (byte[] bytes, List<int> ends, int length) = (workspace.Array<byte>(data.Length + LargestOverrun), [], 0);
        while (true)
        {
            length += Unstuff(ref data, bytes.AsSpan(length));
            switch (data)
            {
                case [] or [_]:
                    return new(bytes, [.. ends, length]);
                case [_, 0xFF] or [_, 0xFF, not 0, ..]:
                    data = data[1..];
                    break;
                case [_, var marker, ..] when marker == JpegMarker.FirstRestart + (ends.Count % 8):
                    ends.Add(length);
                    data = data[2..];
                    break;
                default:
                    return null;
            }
        }
    }

    /// <summary>Takes the data up to its next marker or fill byte, copies that without its stuffed zeros, and returns the copy's length.</summary>
    public static int Unstuff(ref ReadOnlySpan<byte> data, Span<byte> target)
    {
        for (int length = 0; ; data = data[2..])
        {
            int plain = data.IndexOf((byte)0xFF) is >= 0 and int at ? at : data.Length;
            data[..plain].CopyTo(target[length..]);
            length += plain;
            data = data[plain..];
            if (data is not [_, 0, ..])
            {
                return length;
            }

            target[length++] = 0xFF;
        }
    }

    /// <summary>Whether all that follows a place in its interval is padding. Anything else means that the codes were out of step.</summary>
    public bool IsPadding(int from, int interval) => !Bytes.AsSpan(from..Ends[interval]).ContainsAnyExcept((byte)0, (byte)0xFF);
}

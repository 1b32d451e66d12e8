using System.Buffers.Binary;
using NetVips;

namespace Evenlight.Imaging;

/// <summary>The Netpbm formats P1 to P6, which the packaged libvips leaves out.</summary>
internal static class Pnm
{
    public static Image Load(ReadOnlySpan<byte> file)
    {
        int kind = file[1] - '0', at = 2;
        bool isBitmap = kind is 1 or 4;
        int channels = kind is 3 or 6 ? 3 : 1;
        int width = Number(file, ref at), height = Number(file, ref at), white = isBitmap ? 1 : Number(file, ref at);
        if (width == 0 || height == 0 || white is 0 or > ushort.MaxValue)
        {
            throw Damaged();
        }

        ImageLimits.CheckPixels(width, height);
        int count = width * height * channels, bytesPerBitRow = (width + 7) / 8;
        at++;
        if (file.Length - at < (kind == 4 ? bytesPerBitRow * height : kind > 4 && white > byte.MaxValue ? 2 * count : count))
        {
            throw CutShort();
        }

        var samples = new ushort[count];
        uint full = white > byte.MaxValue ? ushort.MaxValue : byte.MaxValue;
        for (int i = 0; i < count; i++)
        {
            int value = kind switch
            {
                1 => 1 - Math.Min(Number(file, ref at, mostDigits: 1), 1),
                2 or 3 => Number(file, ref at),
                4 => ~(file[at + (i / width * bytesPerBitRow) + (i % width / 8)] >> (7 - (i % width % 8))) & 1,
                _ => white > byte.MaxValue ? BinaryPrimitives.ReadUInt16BigEndian(file[(at + (2 * i))..]) : file[at + i],
            };
            samples[i] = (ushort)((((uint)Math.Min(value, white) * full) + ((uint)white / 2)) / (uint)white);
        }

        return white > byte.MaxValue
            ? Vips.FromSamples<ushort>(samples, width, height, channels)
            : Vips.FromSamples<byte>(Array.ConvertAll(samples, sample => (byte)sample), width, height, channels);
    }

    /// <summary>A binary PGM or PPM of samples that have 8 bits, or 16 with the high byte first.</summary>
    public static byte[] Encode(ReadOnlySpan<byte> samples, int width, int height, int channels, int bitDepth) =>
        [.. System.Text.Encoding.ASCII.GetBytes($"P{(channels == 1 ? 5 : 6)}\n{width} {height}\n{(1 << bitDepth) - 1}\n"), .. samples];

    private static int Number(ReadOnlySpan<byte> file, ref int at, int mostDigits = 9)
    {
        for (bool inComment = false; at < file.Length && (inComment || file[at] is <= (byte)' ' or (byte)'#'); at++)
        {
            inComment = file[at] == '#' || (inComment && file[at] is not (10 or 13));
        }

        int start = at, value = 0;
        while (at < file.Length && at - start < mostDigits && char.IsAsciiDigit((char)file[at]))
        {
            value = (10 * value) + file[at++] - '0';
        }

        return at > start ? value : throw (at >= file.Length ? CutShort() : Damaged());
    }

    private static UnreadableImageException CutShort() => new(Unreadable.Truncated, "the PNM data is cut short");

    private static UnreadableImageException Damaged() => new(Unreadable.Corrupt, "the PNM data is damaged");
}

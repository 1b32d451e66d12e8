using System.Globalization;
using System.Text.RegularExpressions;

namespace Evenlight.Imaging;

/// <summary>What one decoding of a video found. Its header cannot be trusted for the number of frames.</summary>
/// <param name="Width">Of the upright picture.</param>
/// <param name="Created">What the container says of when it was made.</param>
/// <param name="Played">For each frame, in milliseconds from the first.</param>
/// <param name="Step">Every so many frames are in use.</param>
internal sealed partial record VideoIndex(int Width, int Height, Capture Created, List<long> Played, bool IsWhole, int Step)
{
    /// <summary>Two days of real-time recording at 50 frames a second.</summary>
    private const int MostFrames = 10_000_000;

    public static VideoIndex Of(PackFile file, CancellationToken cancellation)
    {
        (int width, int height, List<long> played, Capture created, string? complaint) = (0, 0, [], default, null);
        void Hear(string line)
        {
            created = created.Time is null && CreationTime().Match(line) is { Success: true } match ? Dated(match) : created;
            complaint ??= Complaint().Match(line) is { Success: true } fault ? fault.Groups["text"].Value : null;
        }

        using var ffmpeg = Ffmpeg.Decoding(file.Path, ["-enc_time_base", "1:1000", "-c:v", "rawvideo", "-f", "framecrc"], Hear);
        using CancellationTokenRegistration stop = cancellation.Register(ffmpeg.Stop);
        using var table = new StreamReader(ffmpeg.Output);
        while (table.ReadLine() is { } line)
        {
            if (line.StartsWith("#dimensions", StringComparison.Ordinal) && line.Split(' ')[^1].Split('x') is [string across, string down])
            {
                (width, height) = (int.Parse(across, CultureInfo.InvariantCulture), int.Parse(down, CultureInfo.InvariantCulture));
                ImageLimits.CheckPixels(width, height);
            }
            else if (line is not ['#', ..] && line.Split(',') is [_, _, string time, ..])
            {
                played.Add(played.Count < MostFrames ? long.Parse(time, CultureInfo.InvariantCulture)
                    : throw new UnreadableImageException(Unreadable.TooLarge, $"the video has more than {MostFrames} frames"));
            }
        }

        bool wasStopped = ffmpeg.WasStopped();
        cancellation.ThrowIfCancellationRequested();
        return wasStopped ? throw new UnreadableImageException(Unreadable.Missing, "ffmpeg was stopped")
            : played.Count == 0 ? throw new UnreadableImageException(Unreadable.Corrupt, $"ffmpeg finds no frame in the video{(complaint is null ? "" : $" ({complaint.TrimEnd('.')})")}")
            : new(width, height, created, played.ConvertAll(time => time - played[0]), complaint is null && !IsShorterThanItSays(file), Step: 1);
    }

    /// <summary>A recorder without a clock writes 1970, or MP4's own 1904.</summary>
    private static Capture Dated(Match match) =>
        DateTimeOffset.TryParse(match.Groups["time"].Value, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset moment) && moment.Year > 1970
            ? new(moment.DateTime, match.Groups["zone"].Success ? moment.Offset : null)
            : default;

    /// <summary>ffmpeg reads an AVI or a GIF that ends between two frames without a word.</summary>
    private static bool IsShorterThanItSays(PackFile file)
    {
        using FileStream stream = file.Open();
        byte[] start = WholeFile.Read(stream, 8);
        return start.AsSpan().StartsWith("RIFF"u8) ? System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(4)) > stream.Length
            : start.AsSpan().StartsWith("GIF8"u8) && stream.Seek(-1, SeekOrigin.End) > 0 && stream.ReadByte() != ';';
    }

    [GeneratedRegex(@"^\[info\] +creation_time *: (?<time>[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9:.]+(?<zone>Z|[-+][0-9:]{4,5})?)", RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex CreationTime();

    /// <summary>The writer of the table complains of equal times, which is no fault of the video.</summary>
    [GeneratedRegex(@"^(?!.*framecrc @)(\[[^\]]*\] )*(\[(error|fatal)\] (?<text>.*)|\[warning\] (?<text>.*[Cc]orrupt.*))", RegexOptions.ExplicitCapture)]
    private static partial Regex Complaint();
}

using System.Globalization;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>
/// A video, whose members are its frames: <c>#000000</c> and so on. ffmpeg decodes them in order, and each is handed on as a JPEG file
/// that is far finer than any video, so that the spool holds thousands and workers need no ffmpeg.
/// </summary>
internal sealed class Video : Pack
{
    private const int Quality = 97;

    /// <summary>For the size of a frame's file, which is not known until it is made.</summary>
    private const int PixelsPerByte = 3;

    /// <summary>The most frames before the one that is wanted that are kept, for a job that resumes within a video.</summary>
    private const int MostBehind = 500;

    private readonly PackFile file;
    private readonly Catalogue catalogue;
    private readonly Sweep sweep;
    private readonly Lock gate = new();
    private VideoIndex? known;

    public Video(PackFile file, Catalogue catalogue) => (this.file, this.catalogue, sweep) = (file, catalogue, new(file, FromStart));

    /// <summary>A GIF is one only if <see cref="AnimatedGif.Is"/> says so.</summary>
    public static bool IsName(ReadOnlySpan<char> name) =>
        Ends(name, ".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".mpg", ".mpeg", ".ts", ".mts", ".wmv", ".flv", ".h264", ".h265", ".mjpeg", ".mjpg");

    /// <summary>The video's path, if the source is that of one of its frames.</summary>
    public static string? NameWithin(string source) =>
        source.LastIndexOf('#') is > 0 and int mark && NumberOf(source.AsSpan(mark)) is not null && (IsName(source.AsSpan(0, mark)) || Ends(source.AsSpan(0, mark), ".gif"))
            ? source[..mark]
            : null;

    public static int? NumberOf(ReadOnlySpan<char> member) =>
        member is ['#', _, _, _, _, _, _, ..] && int.TryParse(member[1..], NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    /// <param name="step">Given by the listing, and remembered for those who read: every so many frames are in use.</param>
    public VideoIndex Index(int? step, CancellationToken cancellation)
    {
        lock (gate)
        {
            VideoIndex? kept = known ??= catalogue.Find<VideoIndex>(file.CatalogueName, file.Version);
            if (kept is not null && kept.Step == (step ?? kept.Step))
            {
                return kept;
            }

            sweep.Dispose();
            return known = catalogue.Keep(file.CatalogueName, file.Version, (kept ?? VideoIndex.Of(file, cancellation)) with { Step = step ?? 1 });
        }
    }

    public override Contents List(CancellationToken cancellation)
    {
        VideoIndex index = Index(null, cancellation);
        return new(
            Enumerable.Range(0, ((index.Played.Count - 1) / index.Step) + 1).Select(i => new Member(NameOf(i * index.Step), BytesOf(index), file.Modified.Ticks)),
            index.IsWhole ? [] : [$"is cut short or damaged; the {index.Played.Count} frames that it has are read"],
            index.IsWhole);
    }

    public override byte[] Read(string name, int most = int.MaxValue)
    {
        VideoIndex index = Index(null, default);
        if (NumberOf(name) is not { } wanted || wanted >= index.Played.Count)
        {
            throw new UnreadableImageException(Unreadable.Missing, "the video has no such frame");
        }

        long behind = index.Step * Math.Min(MostBehind, Spool.Shared.Capacity / (3 * BytesOf(index)));
        if (wanted % index.Step == 0)
        {
            return sweep.Read(name, wanted, index.Played.Count - index.Step, position => position >= wanted - behind);
        }

        // A frame of an earlier step, which is still in a job's tables.
        using var once = new Sweep(file, FromStart);
        return once.Read(name, wanted, wanted, _ => false);
    }

    public override Capture CaptureOf(string name) => default;

    public override void Dispose() => sweep.Dispose();

    private static string NameOf(int frame) => FormattableString.Invariant($"#{frame:D6}");

    private static long BytesOf(VideoIndex index) => 1 + ((long)index.Width * index.Height / PixelsPerByte);

    private IEnumerable<Passing> FromStart(int wanted)
    {
        VideoIndex index = known!;
        int step = wanted % index.Step == 0 ? index.Step : 1;

        // The scaler takes each frame's own range and colour matrix. Without these flags it rounds down, by up to two levels.
        string filters = FormattableString.Invariant(
            $@"select=not(mod(n\,{step})),scale={index.Width}:{index.Height}:flags=bilinear+accurate_rnd+full_chroma_int,format=rgb24");
        using var ffmpeg = Ffmpeg.Decoding(file.Path, ["-vf", filters, "-c:v", "rawvideo", "-f", "rawvideo"], _ => { });
        using var picture = new Raster(index.Width, index.Height);
        for (int position = 0; ffmpeg.Output.ReadAtLeast(picture.Pixels, picture.Pixels.Length, throwOnEndOfStream: false) == picture.Pixels.Length; position += step)
        {
            yield return new(position, NameOf(position), () => FrameCodec.EncodeJpeg(picture, Quality));
        }
    }
}

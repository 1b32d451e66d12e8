using System.Globalization;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary>Writes thousands of 1080p frames quickly: one rendered day, repeated with a different patch in each frame.</summary>
internal static class LongArchive
{
    private const int FramesPerDay = 120;
    private const int Renderings = 12;
    private const int Patch = 48;

    /// <summary>Five minutes apart, by day.</summary>
    public static string NameOf(int frame) => new DateTime(2024, 9, 10, 7, 30, 0)
        .AddDays(frame / FramesPerDay)
        .AddMinutes(5 * (frame % FramesPerDay))
        .ToString("yyyy-MM-dd/yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture) + ".jpg";

    /// <summary>The files of the rendered day, in order.</summary>
    public static string[] RenderDay(string folder, int width, int height)
    {
        RenderedArchive.Write(folder, new() { Frames = Renderings, OvercastShare = 0, Scene = new() { Width = width, Height = height } });
        return [.. Directory.GetFiles(folder, "*.jpg").Order(StringComparer.Ordinal)];
    }

    public static void Write(string folder, int frames, string[] day) => Parallel.For(0, frames, frame =>
    {
        using Raster picture = FrameCodec.Decode(File.ReadAllBytes(day[frame % FramesPerDay * Renderings / FramesPerDay]));
        var random = new Random(frame);
        (int left, int top, int shade) = (random.Next(picture.Width - Patch), random.Next(picture.Height / 3, picture.Height / 2), random.Next(256));
        for (int y = top; y < top + Patch; y++)
        {
            picture.Row(y).Slice(3 * left, 3 * Patch).Fill((byte)shade);
        }

        Put(folder, frame, FrameCodec.EncodeJpeg(picture, quality: 85));
    });

    public static void Put(string folder, int frame, byte[] bytes)
    {
        string path = Path.Combine(folder, NameOf(frame));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
    }
}

using System.Runtime.CompilerServices;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Job.Tests;

/// <summary>A frame in memory, with the truth about its pose.</summary>
internal sealed record Snapshot(DateTime? Time, SrgbImage Image, Homography ToScene)
{
    private static readonly ConditionalWeakTable<SrgbImage, byte[]> Encoded = [];

    public static Scene Town { get; } = new(new SceneOptions { Span = 1.8 });

    public static DateTime Morning { get; } = new(2024, 9, 10, 8, 0, 0);

    /// <summary>Sixteen frames of one day, with shake, traffic, shadows and a clock.</summary>
    public static Snapshot[] Day { get; } =
    [
        .. new ArchiveOptions { Frames = 16, Start = Morning, Interval = TimeSpan.FromMinutes(32) }.Shots()
            .Select(shot => Of(shot with { Clock = true })),
    ];

    /// <summary>The EXIF tag that its file gets, though its pixels stay as they are.</summary>
    public int Orientation { get; init; } = 1;

    public byte[] Encode() => Orientation == 1 ? Plain() : TestPictures.WithExif(Plain(), Orientation);

    private byte[] Plain() => Encoded.GetValue(Image, image =>
    {
        using var raster = new Raster(image.Width, image.Height);
        Span<byte> pixels = raster.Pixels;
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (byte)Math.Clamp((255 * image[i % 3].Data[i / 3]) + 0.5f, 0, 255);
        }

        return FrameCodec.EncodeJpeg(raster);
    });

    public static Snapshot Of(Shot shot, Scene? scene = null) => new(shot.Time, (scene ?? Town).Render(shot).Image.ToSrgb(), shot.FrameToHome);

    /// <param name="paint">From a channel, a column and a row to the encoded value there.</param>
    public Snapshot Painted(Func<int, int, int, float> paint) => Map(c => Plane.From(Image.Width, Image.Height, (x, y) => paint(c, x, y)));

    public Snapshot Resized(int width, int height) => Map(c => Resample.Resize(Image[c], width, height)) with
    {
        ToScene = Homography.Scaling((double)Image.Width / width, (double)Image.Height / height).Then(ToScene),
    };

    public Snapshot Cropped(int left, int top) =>
        Map(c => Plane.From(Image.Width - (2 * left), Image.Height - (2 * top), (x, y) => Image[c][x + left, y + top])) with
        {
            ToScene = Homography.Translation(left, top).Then(ToScene),
        };

    public Snapshot Grey() => Painted((_, x, y) => Image.Green[x, y]);

    /// <summary>An infrared lamp lights what is near the camera; floodlights make orange pools, and are seen themselves.</summary>
    public Snapshot Lit(bool infrared) => Painted((c, x, y) =>
    {
        float Spot(int centreX, int centreY, float radius) => MathF.Exp(-MathF.Pow(float.Hypot(x - centreX, y - centreY) / radius, 2) / 2);
        return infrared
            ? Image[c][x, y] * (0.4f + (1.6f * Spot(160, 200, 90)))
            : (Image[c][x, y] * (1.2f - (0.3f * c)) * (0.5f + (1.3f * Spot((x / 160 * 160) + 80, 150, 45))))
                + (1.5f * Spot((x / 40 * 40) + 20, (y / 120 * 120) + 50, 3));
    });

    private Snapshot Map(Func<int, Plane> channel) => this with { Image = new SrgbImage(channel(0), channel(1), channel(2)) };
}

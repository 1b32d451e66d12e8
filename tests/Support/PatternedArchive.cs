using System.Drawing;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Tests;

/// <summary>A rendered archive with a magenta chessboard painted on its scene, in a colour that the town lacks, and a mask that covers it.</summary>
internal static class PatternedArchive
{
    public const int Width = 320, Height = 240;

    /// <summary>In the first frame, give or take its shake.</summary>
    public static readonly Rectangle Board = new(130, 120, 48, 40);

    public static byte[] Mask(Rectangle? box = null)
    {
        using var mask = Raster.From(LinearImage.From(_ => Plane.From(Width, Height, (x, y) => (box ?? Board).Contains(x, y) ? 1 : 0)));
        return FrameCodec.EncodePng(mask);
    }

    /// <param name="knock">How far the camera moves to the side, in pixels, from frame <paramref name="knockAt"/> on.</param>
    public static IReadOnlyList<RenderedFile> Write(string folder, int frames, int knockAt, double knock)
    {
        IReadOnlyList<RenderedFile> files = RenderedArchive.Write(folder, new()
        {
            Scene = new() { Width = Width, Height = Height },
            Frames = frames,
            Shake = 0.5f,
            Adjust = (i, shot) => i < knockAt ? shot : shot with { FrameToHome = shot.FrameToHome.Then(Homography.Translation(knock, 0)) },
        }).Files;
        foreach (RenderedFile file in files)
        {
            string path = Path.Combine(folder, file.Source);
            using Raster picture = FrameCodec.Decode(File.ReadAllBytes(path));
            for (int i = 0; i < Width * Height; i++)
            {
                (double x, double y) = file.Shot.FrameToHome.Apply(i % Width, i / Width);
                if (Board.Contains((int)Math.Round(x), (int)Math.Round(y)))
                {
                    ReadOnlySpan<byte> colour = (((int)x / 8) + ((int)y / 8)) % 2 == 0 ? [235, 20, 235] : [110, 0, 110];
                    colour.CopyTo(picture.Pixels[(3 * i)..]);
                }
            }

            File.WriteAllBytes(path, FrameCodec.EncodeJpeg(picture));
            File.SetLastWriteTimeUtc(path, new DateTime(2024, 10, 1));
        }

        return files;
    }

    /// <summary>Whether any pixel has the board's colour.</summary>
    public static bool Shows(byte[] picture)
    {
        using Raster decoded = FrameCodec.Decode(picture);
        return decoded.Pixels.ToArray().Chunk(3).Any(pixel => Math.Min(pixel[0], pixel[2]) > 70 + (2 * pixel[1]));
    }
}

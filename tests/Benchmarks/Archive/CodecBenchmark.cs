using System.IO.Compression;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary><c>codec [JPEG]</c>: CPU time to decode and encode one frame, beside what libvips and zlib take.</summary>
internal static class CodecBenchmark
{
    public static Task<int> RunAsync(string[] args)
    {
        RenderedFrame rendered = new Scene(new SceneOptions { Width = 1920, Height = 1080 })
            .Render(new Shot { Time = new(2024, 9, 10, 10, 0, 0), Noise = 0.008f });
        byte[] file = args is [string path] ? File.ReadAllBytes(path) : FrameCodec.EncodeJpeg(Raster.From(rendered.Image));
        using Raster frame = FrameCodec.Decode(file), mask = new(1920, 1080, 1);
        for (int i = 0; i < mask.Pixels.Length; i++)
        {
            mask.Pixels[i] = (byte)(255 * rendered.ShadowMask.Data[i]);
        }

        Console.WriteLine($"{frame.Width} x {frame.Height}, {file.Length:N0} bytes");
        foreach (int shrink in (int[])[1, 2, 4, 8])
        {
            Measure($"decode at 1/{shrink}", () =>
            {
                using Raster decoded = FrameCodec.Decode(file, shrink);
                return decoded.Pixels.Length;
            });
            Measure("  by libvips", () =>
            {
                using Raster decoded = FrameCodec.DecodeByLibvips(file, shrink);
                return decoded.Pixels.Length;
            });
        }

        using NetVips.Image image = Vips.FromSamples<byte>(frame.Pixels, frame.Width, frame.Height, 3);
        Measure("encode JPEG", () => FrameCodec.EncodeJpeg(frame).Length);
        Measure("  by libvips", () => image.WriteToBuffer(".jpg[Q=92,subsample-mode=on,keep=none]").Length);
        Measure("encode a 1080p mask", () => FrameCodec.EncodePng(mask).Length);
        Measure("  by zlib at level 1", () =>
        {
            using var packed = new MemoryStream();
            using var deflater = new ZLibStream(packed, CompressionLevel.Fastest);
            deflater.Write(mask.Pixels);
            deflater.Flush();
            return packed.Length;
        });
        return Task.FromResult(0);
    }

    /// <summary>The best of several rounds, since other load can only add to a time.</summary>
    private static void Measure(string name, Func<long> work)
    {
        const int Rounds = 6, Calls = 10;
        long bytes = work();
        double best = Enumerable.Range(0, Rounds).Min(_ =>
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            for (int call = 0; call < Calls; call++)
            {
                work();
            }

            return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / Calls;
        });
        Console.WriteLine($"{name,-22}{best,8:F2} ms{bytes,12:N0} bytes");
    }
}

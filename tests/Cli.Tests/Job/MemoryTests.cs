using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

public sealed class MemoryTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Many_threads_stay_within_the_memory_that_was_given()
    {
        const int Megabytes = 500;
        RenderedArchive.Write(temp["archive"], new() { Frames = 30, Scene = new() { Width = 320, Height = 180 } });
        foreach (string path in Directory.GetFiles(temp["archive"], "*.jpg"))
        {
            using Raster small = FrameCodec.Decode(await File.ReadAllBytesAsync(path)), large = RasterScaling.Resize(small, 1920, 1080);
            await File.WriteAllBytesAsync(path, FrameCodec.EncodeJpeg(large));

            // A watching job leaves a fresh file for a later pass.
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(-1));
        }

        // It is kept watching, since the peak can only be read from a live process.
        using var job = new Tool(["run", temp["archive"], "--out", temp["out"], "--threads", "16", "--memory", $"{Megabytes}M", "--watch"]);
        await Tool.UntilAsync(() => File.Exists(temp["out/report.html"]), "the job");

        Assert.InRange(job.PeakBytes >> 20, Megabytes / 2, Megabytes);
        Assert.Equal(30, Directory.GetFiles(temp["out/clean"], "*.jpg", SearchOption.AllDirectories).Length);
    }
}

using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Benchmarks;

/// <summary>
/// <c>sources [FRAMES [WIDTH]]</c>: one job from a folder, from tar files, and from a bucket whose every answer is 30 ms late.
/// Each must give the folder's bytes, at 0.8 of its speed. The bucket needs SeaweedFS on the PATH.
/// </summary>
internal static class SourcesBenchmark
{
    private const double LeastSpeed = 0.8;

    internal static async Task<int> RunAsync(string[] args)
    {
        int Argument(int index, int usual) => args.Length > index ? int.Parse(args[index], CultureInfo.InvariantCulture) : usual;

        using var temp = new TempFolder();
        int width = Argument(1, 1920);
        RenderedArchive.Write(temp["folder"], new() { Frames = Argument(0, 300), Scene = new() { Width = width, Height = width * 9 / 16 } }, Algorithms.Cores.All);
        await TarFile.CreateFromDirectoryAsync(temp["folder"], temp["frames.tar"], includeBaseDirectory: false);
        await using (Stream plain = File.OpenRead(temp["frames.tar"]), packed = new GZipStream(File.Create(temp["frames.tar.gz"]), CompressionLevel.Optimal))
        {
            await plain.CopyToAsync(packed);
        }

        using var server = new StoreServer(Ffmpeg.FindProgram("weed") ?? throw new InvalidOperationException("SeaweedFS (weed) is not on the PATH."));
        await server.CreateAsync("frames");
        await server.PutFolderAsync("frames", "", temp["folder"]);
        using var relay = new StoreRelay(server.Port) { Delay = TimeSpan.FromMilliseconds(30) };
        StoreServer.Variables(relay.Port).ToList().ForEach(variable => Environment.SetEnvironmentVariable(variable.Key, variable.Value));

        (Measured? folder, List<string>? wanted, bool holds) = (null, null, true);
        foreach ((int index, string archive) in ((string[])[temp["folder"], temp["frames.tar"], temp["frames.tar.gz"], "s3://frames"]).Index())
        {
            Measured run = await Measured.RunJobAsync(archive, temp[$"out{index}"]);
            List<string> hashes = new OutputFiles(temp[$"out{index}"]).Hashes();
            (double speed, bool isSame) = ((folder ??= run).Seconds / run.Seconds, hashes.SequenceEqual(wanted ??= hashes));
            Console.WriteLine($"{Path.GetFileName(archive),-14} {run}; {speed:F2} of the folder's speed, {(isSame ? "the same" : "OTHER")} bytes");
            holds &= isSame && speed >= LeastSpeed;
        }

        return holds ? 0 : 1;
    }
}

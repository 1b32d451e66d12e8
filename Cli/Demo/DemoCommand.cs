using System.CommandLine;
using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Cli;

internal static class DemoCommand
{
    private const string Marker = ".evenlight-demo";

    /// <summary>A morning and an afternoon, when the shadows are long.</summary>
    private static readonly int[] Shown = [1, 22];

    /// <summary>What a camera's automatic exposure and white balance do when the sun goes in.</summary>
    private static readonly Vector3 UnderCloud = new(1.6f, 1.47f, 1.29f);

    /// <summary>Two September days in a town square, seen by a camera that sways and flickers.</summary>
    private static readonly ArchiveOptions Story = new()
    {
        Scene = new() { Width = 960, Height = 540, Sky = true, Span = 1.03, Oversampling = 1.5, Relief = 0.25f },
        Frames = 24,
        Shake = 3,
        Flicker = 0.2f,
        OvercastShare = 0,
        Template = new() { People = 14, Vehicles = 4, Noise = 0.004f, Blur = 0.35f, Clock = true },
        Adjust = (index, shot) => index is 5 or 6 or 12 or 13 or 17 ? shot with { Overcast = 1, Gain = shot.Gain * UnderCloud } : shot,
    };

    public static Command Create()
    {
        var output = new Option<string>("--out")
        {
            Description = "The folder to fill: a new or empty one, or that of an earlier demo.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "evenlight-demo",
        };
        var command = new ExampleCommand(
            "demo", "Render a small archive, process it, and make a before-and-after picture.", "evenlight demo");
        command.Options.Add(output);
        command.SetAction((parsed, cancellation) => RunAsync(parsed.GetRequiredValue(output), cancellation));
        return command;
    }

    private static async Task<int> RunAsync(string folder, CancellationToken cancellation)
    {
        using FileStream claim = Claim(folder);
        string archive = Path.Combine(folder, "archive"), results = Path.Combine(folder, "results");
        string[] sources = [.. Story.Shots().Select(shot => Story.Name(shot.Time))];
        if (!Array.TrueForAll(sources, source => File.Exists(Path.Combine(archive, source))))
        {
            Console.Error.WriteLine($"Rendering {Story.Frames} frames of a town square into {archive}");
            RenderedArchive.Write(archive, Story, Cores.All, cancellation);
        }

        int exitCode = await JobRunner.RunAsync(JobRequest.Plain(new(Path.GetFullPath(archive)), results), openNode: null, cancellation);
        if (exitCode == ExitCode.Done)
        {
            Dictionary<string, string> clean = CleanFrames.BySource(results);
            string picture = Path.Combine(folder, "before-after.jpg");
            (LinearImage, LinearImage) Pair(string source) => clean.TryGetValue(source, out string? after)
                ? (ImageFile.Read(Path.Combine(archive, source)).Image, ImageFile.Read(after).Image)
                : throw new InputException($"The job did not keep {source}; delete {archive} to have it rendered again.");

            ImageFile.Write(picture, BeforeAndAfter.Compose([.. Shown.Select(index => Pair(sources[index]))]));
            Console.WriteLine($"\nBefore and after: {Path.GetFullPath(picture)}\nOn your own frames: evenlight run ARCHIVE --out DIR");
        }

        return exitCode;
    }

    /// <summary>Marks the folder as a demo's, and keeps a second demo out of it for as long as the file is open.</summary>
    private static FileStream Claim(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException($"--out needs a folder, and '{folder}' is none.");
        }

        try
        {
            string marker = Path.Combine(folder, Marker);
            return File.Exists(marker) || !Directory.CreateDirectory(folder).EnumerateFileSystemInfos().Any()
                ? new FileStream(marker, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None)
                : throw new InputException($"{folder} holds files that are not from a demo; name a new or empty folder with --out.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot use {folder}: {failure.Message}", failure);
        }
    }
}

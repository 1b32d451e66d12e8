using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary><c>evenlight timelapse</c>: a film of one view of a job.</summary>
internal sealed class TimelapseCommand
{
    private const double LeastRate = 0.01, MostRate = 240;
    private const int LeastSide = 16, MostSide = 8192;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(2);

    private readonly Argument<string> folder = new("DIR") { Description = "The output folder of a job." };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Required = true,
        Description = "The film: .mp4 (needs ffmpeg) or .gif.",
    };

    private readonly Option<TimelapseProduct> product = Choice.Option<TimelapseProduct>("--product", "The frames to show");
    private readonly Option<int?> view = new("--view")
    {
        HelpName = "N",
        Description = "The view to show. By default, the one with the most frames.",
    };

    private readonly Option<string?> rate = new("--fps") { HelpName = "RATE", Description = "Frames a second. By default 24, or 10 for a GIF." };
    private readonly Option<string?> daily = new("--daily")
    {
        HelpName = "TIME",
        Description = "Show one frame a day: the one nearest this time, such as 12:00.",
    };

    private readonly Option<bool> sideBySide = new("--side-by-side") { Description = "Show each original to the left of its product." };
    private readonly Option<string?> archive = new("--archive")
    {
        HelpName = "DIR",
        Description = "Where the originals are, if they have moved.",
    };

    private readonly Option<string?> size = new("--size")
    {
        HelpName = "WIDTH[xHEIGHT]",
        Description = "The film's width, or a box to fit it into. By default the view's size, or 640 a picture for a GIF.",
    };

    private readonly ScanFlags limits = new();

    public Command Create()
    {
        var command =
            new ExampleCommand("timelapse", "Make a film of one view of a job.", "evenlight timelapse results --out year.mp4 --daily 12:00")
        {
            folder, output, product, view, rate, size, daily, sideBySide, archive,
        };
        limits.AddTimeLimitsTo(command);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command;
    }

    private static double ReadRate(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value)
            && value is >= LeastRate and <= MostRate
            ? value
            : throw new InputException($"--fps takes a number from {LeastRate} to {MostRate}, not '{text}'.");

    private static (int Width, int Height) ReadSize(string text)
    {
        int Side(string side) => int.TryParse(side, CultureInfo.InvariantCulture, out int pixels) && pixels is >= LeastSide and <= MostSide
            ? pixels
            : throw new InputException($"--size takes a width or a box such as 1280x720, from {LeastSide} to {MostSide} a side, not '{text}'.");
        return text.Split(['x', 'X'], 2) is [string width, string height] ? (Side(width), Side(height)) : (Side(text), MostSide);
    }

    private static TimeSpan ReadTimeOfDay(string text) =>
        TimeSpan.FromMinutes(DailyHours.Minute(text) ?? throw new InputException($"--daily takes a time of day such as 12:00, not '{text}'."));

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        (string job, string path) = (parsed.GetRequiredValue(folder), parsed.GetRequiredValue(output));
        bool isGif = Timelapse.IsGif(path);
        var options = new TimelapseOptions
        {
            Product = parsed.GetValue(product),
            View = parsed.GetValue(view),
            Limits = limits.Read(parsed),
            Daily = parsed.GetValue(daily) is { } time ? ReadTimeOfDay(time) : null,
            SideBySide = parsed.GetValue(sideBySide),
            Archive = parsed.GetValue(archive),
            FramesPerSecond = parsed.GetValue(rate) is { } fps ? ReadRate(fps) : null,
            Size = parsed.GetValue(size) is { } box ? ReadSize(box) : null,
        };
        var board = Storyboard.Read(job, options);
        if (options.View is null && board.Views > 1)
        {
            Console.Error.WriteLine($"View {board.View} has the most frames of the {board.Views} views; --view chooses another.");
        }

        var sinceReport = Stopwatch.StartNew();
        void Report(int done)
        {
            if (sinceReport.Elapsed >= ProgressInterval)
            {
                Console.Error.WriteLine($"{done:N0} of {board.Stills.Count:N0} frames");
                sinceReport.Restart();
            }
        }

        using var timelapse = new Timelapse(job, board, options, isGif);
        Film film = timelapse.Write(path, Report, cancellation);
        if (film.LeftOut > 0)
        {
            Console.Error.WriteLine(
                $"Warning: {film.LeftOut:N0} of the frames could not be read and are left out; the first is {film.FirstFault}.");
        }

        string frames = film.Frames == 1 ? "1 frame" : $"{film.Frames:N0} frames";
        Console.WriteLine($"{path}: {frames} of view {board.View}, {film.Width} x {film.Height}, {film.Frames / film.FramesPerSecond:0.##} s");
        return ExitCode.Done;
    }
}

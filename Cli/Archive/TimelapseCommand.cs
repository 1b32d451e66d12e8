using System.CommandLine;
using System.Drawing;
using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary><c>evenlight timelapse</c>: a film of one view of a job.</summary>
internal sealed class TimelapseCommand
{
    private const double LeastRate = 0.01, MostRate = 240;
    private const int LeastSide = 16, MostSide = 8192;

    private const double MostSeconds = 36_000;

    /// <summary>Each is held in memory.</summary>
    private const int MostBlended = 99;

    private const int LongestTitle = 500;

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
        HelpName = "TIME|best",
        Description = "Show one frame a day: the one nearest a time such as 12:00, or the clearest near noon.",
    };

    private readonly Option<string?> duration = new("--duration") { HelpName = "SECONDS", Description = "The film's length. Frames are left out, or faded between." };
    private readonly Option<int?> blend = new("--blend") { HelpName = "N", Description = "Mix each frame from so many neighbours, so that traffic melts away." };
    private readonly Option<string?> crop = new("--crop")
    {
        HelpName = "X,Y,W,H|W:H|auto",
        Description = "Show this box of the view, its middle in a shape such as 16:9, or what nearly all frames show.",
    };

    private readonly Option<bool> smooth = new("--smooth") { Description = "Steady the light and the sky over time. Each frame keeps its own detail." };
    private readonly Option<string?> light = new("--light") { HelpName = "SOURCE", Description = "Show the whole film, steadied, under the light of this frame." };
    private readonly Option<string?> rotate = new("--rotate") { HelpName = "90|180|270", Description = "Turn the picture clockwise by so many degrees." };
    private readonly Option<bool> flip = new("--flip") { Description = "Mirror the picture from left to right." };
    private readonly Option<string?> weekdays = new("--weekdays") { HelpName = "LIST", Description = "Show only these days, such as mon-fri or sat,sun." };
    private readonly Option<string?> hold = new("--hold") { HelpName = "SECONDS", Description = "Keep the last frame on for so much longer." };
    private readonly Option<string?> title = new("--title") { HelpName = "TEXT", Description = "Print this at the top left." };
    private readonly Option<string?> logo = new("--logo") { HelpName = "FILE", Description = "Put this picture at the bottom right. It may be transparent." };
    private readonly Option<int?> quality = new("--crf") { HelpName = "N", Description = "An MP4's quality, from 0 (best and largest) to 51. By default 18." };
    private readonly Option<bool> stamp = new("--stamp") { Description = "Print the date on each frame." };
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

    private readonly SettingFlags limits = new(ScanSettings.Limits);

    public Command Create()
    {
        var command =
            new ExampleCommand("timelapse", "Make a film of one view of a job.", "evenlight timelapse results --out year.mp4 --daily best --smooth --stamp")
        {
            folder, output, product, view, rate, size, daily, weekdays, duration, hold, smooth, light, blend, crop, rotate, flip, stamp, title, logo, quality,
            sideBySide, archive,
        };
        limits.AddTo(command);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command;
    }

    /// <summary>The film that flags ask for, apart from any job.</summary>
    /// <exception cref="InputException">They cannot be used.</exception>
    public static (string Path, TimelapseOptions Options) Read(string[] flags)
    {
        var reader = new TimelapseCommand();
        ParseResult parsed = reader.Create().Parse([".", .. flags], new() { ResponseFileTokenReplacer = null });
        string path = parsed.Errors is [var error, ..] ? throw new InputException(Mistyping.In(parsed) ?? error.Message) : parsed.GetRequiredValue(reader.output);
        _ = Timelapse.IsGif(path);
        return (path, reader.Options(parsed));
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
        TimeSpan.FromMinutes(DailyHours.Minute(text) ?? throw new InputException($"--daily takes a time of day such as 12:00, or best, not '{text}'."));

    private static double ReadSeconds(string flag, string text, bool mayBeZero = false) =>
        double.TryParse(text.TrimEnd('s'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds)
            && seconds is >= 0 and <= MostSeconds && (seconds > 0 || mayBeZero)
            ? seconds
            : throw new InputException($"{flag} takes a number of seconds up to {MostSeconds}, not '{text}'.");

    private static Rectangle ReadCrop(string text) =>
        Array.ConvertAll(text.Split(','), part => short.TryParse(part, CultureInfo.InvariantCulture, out short pixels) ? pixels : -1)
            is [>= 0 and int x, >= 0 and int y, >= 2 and int width, >= 2 and int height]
            ? new(x, y, width, height)
            : throw NoCrop(text);

    private static double ReadShape(string text) =>
        Array.ConvertAll(text.Split(':'), part => double.TryParse(part.Trim(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double side) ? side : 0)
            is [> 0 and double width, > 0 and double height] && width / height is >= 0.01 and <= 100
            ? width / height
            : throw NoCrop(text);

    private static InputException NoCrop(string text) =>
        new($"--crop takes auto, a shape such as 16:9, or the left, top, width and height of a box within the picture, such as 100,50,1280,720, not '{text}'.");

    private static int ReadQuarters(string? text) => text?.Trim() switch
    {
        null or "0" => 0,
        "90" => 1,
        "180" => 2,
        "270" or "-90" => 3,
        _ => throw new InputException($"--rotate takes 90, 180 or 270, not '{text}'."),
    };

    private static bool Is(string? text, string word) => word.Equals(text?.Trim(), StringComparison.OrdinalIgnoreCase);

    private TimelapseOptions Options(ParseResult parsed) =>
        new()
        {
            Product = parsed.GetValue(product),
            View = parsed.GetValue(view),
            Limits = limits.ReadScan(parsed),
            Daily = parsed.GetValue(daily) is { } time && !Is(time, "best") ? ReadTimeOfDay(time) : null,
            DailyBest = Is(parsed.GetValue(daily), "best"),
            Duration = parsed.GetValue(duration) is { } seconds ? ReadSeconds("--duration", seconds) : null,
            Blend = (parsed.GetValue(blend) ?? 1) is >= 1 and <= MostBlended and int count ? count
                : throw new InputException($"--blend takes a number of frames from 1 to {MostBlended}."),
            Crop = parsed.GetValue(crop) is { } part && !Is(part, "auto") && !part.Contains(':') ? ReadCrop(part) : null,
            Shape = parsed.GetValue(crop) is { } shape && shape.Contains(':') ? ReadShape(shape) : null,
            Turn = new(ReadQuarters(parsed.GetValue(rotate)), parsed.GetValue(flip)),
            Weekdays = parsed.GetValue(weekdays) is { } days ? Weekdays.Parse(days) : null,
            Smooth = parsed.GetValue(smooth),
            Light = parsed.GetValue(light),
            Hold = parsed.GetValue(hold) is { } held ? ReadSeconds("--hold", held, mayBeZero: true) : 0,
            Title = parsed.GetValue(title) is not { } text || string.IsNullOrWhiteSpace(text) ? null
                : text.Length <= LongestTitle ? text : throw new InputException($"--title takes at most {LongestTitle} letters."),
            Logo = parsed.GetValue(logo),
            Quality = parsed.GetValue(quality) is null or (>= 0 and <= Mp4Encoder.WorstQuality) ? parsed.GetValue(quality)
                : throw new InputException($"--crf takes a number from 0 to {Mp4Encoder.WorstQuality}."),
            CropsToShown = Is(parsed.GetValue(crop), "auto"),
            Stamp = parsed.GetValue(stamp),
            SideBySide = parsed.GetValue(sideBySide),
            Archive = parsed.GetValue(archive),
            FramesPerSecond = parsed.GetValue(rate) is { } fps ? ReadRate(fps) : null,
            Size = parsed.GetValue(size) is { } box ? ReadSize(box) : null,
        };

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        (string job, string path) = (parsed.GetRequiredValue(folder), parsed.GetRequiredValue(output));
        (bool isGif, TimelapseOptions options) = (Timelapse.IsGif(path), Options(parsed));
        OutputPaths.RequireApart([path], options.Logo is null ? [] : [options.Logo]);
        var choosing = new CountingProgress("Choosing", "days");
        var board = Storyboard.Read(job, options, (done, total) => choosing.Report(done, total), cancellation);
        if (options.View is null && board.View.Views > 1)
        {
            Console.Error.WriteLine($"View {board.View.Id} has the most frames of the {board.View.Views} views; --view chooses another.");
        }

        var writing = new CountingProgress("Writing", "frames");
        using var timelapse = new Timelapse(board, options, isGif);
        Film film = timelapse.Write(path, done => writing.Report(done, timelapse.Length), cancellation);
        if (film.LeftOut > 0)
        {
            Console.Error.WriteLine(
                $"Warning: {film.LeftOut:N0} of the frames could not be read and are left out; the first is {film.FirstFault}.");
        }

        string frames = film.Frames == 1 ? "1 frame" : $"{film.Frames:N0} frames";
        Console.WriteLine($"{path}: {frames} of view {board.View.Id}, {film.Width} x {film.Height}, {film.Frames / film.FramesPerSecond:0.##} s");
        return ExitCode.Done;
    }
}

using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary><c>evenlight measure</c>: the colour of regions over time, as a table and a plot.</summary>
internal sealed class MeasureCommand
{
    private const int MostDays = 366;

    private readonly Argument<string> folder = new("DIR") { Description = "The output folder of a job." };
    private readonly Option<string[]> masks = new("--region")
    {
        HelpName = "MASK",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
        Description = "Pictures of the view's size that are white where they select. Each region is named after its file.",
    };

    private readonly Option<string> output = new("--out") { HelpName = "FILE", Required = true, Description = "The table, as CSV. Its plot goes beside it, as SVG." };
    private readonly Option<int?> view = new("--view") { HelpName = "N", Description = "The view to measure. By default, the one with the most frames." };
    private readonly Option<Measured> product = Choice.Option<Measured>("--product", "The pictures to measure; source is the original, aligned");
    private readonly Option<int?> days = new("--days") { HelpName = "N", Description = "Give the 90th percentile over windows of so many days, not every frame." };
    private readonly Option<string?> archive = new("--archive") { HelpName = "DIR", Description = "Where the originals are, if they have moved." };

    private readonly Option<bool> invert = new("--invert") { Description = "The masks are black where they select, as PhenoCam's are." };
    private readonly Option<bool> phenoCam = new("--phenocam") { Description = "Write PhenoCam's all-image file, or with --days 1 or 3 its summary file." };
    private readonly Option<string?> dates = new("--dates") { HelpName = "FILE", Description = "Write the dates of green-up and green-down, as CSV, and plot them." };
    private readonly SettingFlags limits = new(ScanSettings.Limits);

    private enum Measured
    {
        Source,
        Clean,
        Registered,
        Reflectance,
    }

    public Command Create()
    {
        var command = new ExampleCommand(
            "measure", "Measure the greenness of regions in every frame of a job.", "evenlight measure results --region trees.png --out trees.csv --days 3")
        {
            folder, masks, output, view, product, days, invert, phenoCam, dates, archive,
        };
        limits.AddTo(command);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command;
    }

    private static void Warn(string warning) => Console.Error.WriteLine($"Warning: {warning}");

    /// <summary>The view, with the count and span of the frames that the limits leave.</summary>
    private static FinishedView Narrowed(FinishedView view, ScanOptions limits)
    {
        (long count, DateTime? first, DateTime? last) = (0, null, null);
        foreach (FinishedFrame frame in view.Frames(product: null).Within(limits))
        {
            (count, first, last) = (count + 1, first ?? frame.Time?.Time, frame.Time?.Time ?? last);
        }

        return count > 0 ? view with { Count = count, First = first, Last = last } : throw view.NoneLeft("--from, --to, --hours, --include and --exclude");
    }

    private Measurement Plan(ParseResult parsed, FinishedView chosen)
    {
        (string[] files, int? window, ScanOptions within) = (parsed.GetRequiredValue(masks), parsed.GetValue(days), limits.ReadScan(parsed));
        (bool isPhenoCam, string? datesPath) = (parsed.GetValue(phenoCam), parsed.GetValue(dates));
        string? timed = window is not null ? "--days" : isPhenoCam ? "--phenocam" : datesPath is not null ? "--dates" : within.NeedsTimes ? "--from, --to or --hours" : null;
        if (timed is not null && chosen.First is null)
        {
            throw new InputException($"{timed} needs times, and the frames in {chosen.Folder} have none.");
        }

        if (window is < 1 or > MostDays || (isPhenoCam && window is not (null or 1 or 3)))
        {
            throw new InputException(isPhenoCam ? "With --phenocam, --days takes 1 or 3." : $"--days takes a number from 1 to {MostDays}.");
        }

        Region[] regions = Array.ConvertAll(files, file => Region.FromMask(file, chosen, parsed.GetValue(invert), Warn));
        if (regions.CountBy(region => region.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"Two masks are called {twice}; give each region a name of its own.");
        }

        var plan = new Measurement(
            Narrowed(chosen, within), regions, parsed.GetRequiredValue(output), datesPath, window is { } length ? new(length) : null, isPhenoCam, within);
        OutputPaths.RequireApart([.. plan.Tables, plan.Plot, .. new[] { datesPath }.OfType<string>()], [.. files, Path.Combine(chosen.Folder, FramesCsv.FileName)]);
        return plan;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var chosen = FinishedView.Open(parsed.GetRequiredValue(folder), parsed.GetValue(view));
        Measurement plan = Plan(parsed, chosen);
        string? column = parsed.GetValue(product) is not Measured.Source and var kind ? kind.ToString().ToLowerInvariant() : null;
        if (column is not null && chosen.Frames(column).All(frame => frame.Product is null))
        {
            throw chosen.Lacks(column);
        }

        (var progress, long done, long leftOut, string? firstFault) = (new CountingProgress("Measuring", "frames"), 0, 0, null);
        void Count(string? fault)
        {
            (leftOut, firstFault) = (leftOut + (fault is null ? 0 : 1), firstFault ?? fault);
            progress.Report(++done, plan.View.Count);
        }

        string root = column is null ? chosen.FindArchive(parsed.GetValue(archive), "Measuring") : chosen.Folder;
        SortedDictionary<string, long> flags = [];
        IEnumerable<Reading> Readings()
        {
            foreach (Reading reading in new Greenness(chosen, plan.Regions, column, root, Cores.All).OfFrames(plan.Limits, Count, cancellation))
            {
                if (reading.Flag is { } flag)
                {
                    flags[flag] = flags.GetValueOrDefault(flag) + 1;
                }

                yield return reading;
            }

            if (leftOut == done)
            {
                throw new InvalidOperationException($"None of the frames could be read; the first is {firstFault}.");
            }
        }

        plan.Write(Readings(), Warn);
        if (leftOut > 0)
        {
            Warn($"{leftOut:N0} of the frames could not be read and are left out; the first is {firstFault}.");
        }

        if (flags.Count > 0)
        {
            Warn($"Some readings are flagged, and are no part of the curve: {string.Join(", ", flags.Select(flag => $"{flag.Value:N0} {flag.Key}"))}.");
        }

        Console.WriteLine(
            $"{string.Join(", ", plan.Tables)}: {done - leftOut:N0} frames of view {chosen.Id}{(chosen.Views > 1 ? $", of {chosen.Views} views" : "")}. Its plot is {plan.Plot}");
        return ExitCode.Done;
    }
}

using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Imaging;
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
            folder, masks, output, view, product, days, archive,
        };
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command;
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        (string table, string[] files, int? window) = (parsed.GetRequiredValue(output), parsed.GetRequiredValue(masks), parsed.GetValue(days));
        string picture = Path.ChangeExtension(table, "svg");
        OutputPaths.RequireApart([table, picture], [.. files, Path.Combine(parsed.GetRequiredValue(folder), FramesCsv.FileName)]);
        var chosen = FinishedView.Open(parsed.GetRequiredValue(folder), parsed.GetValue(view));
        if (window is < 1 or > MostDays || (window is not null && chosen.First is null))
        {
            throw new InputException(
                chosen.First is null ? $"--days needs times, and the frames in {chosen.Folder} have none." : $"--days takes a number from 1 to {MostDays}.");
        }

        Region[] regions = Array.ConvertAll(files, file => Region.FromMask(file, chosen));
        if (regions.CountBy(region => region.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"Two masks are called {twice}; give each region a name of its own.");
        }

        string? column = parsed.GetValue(product) is not Measured.Source and var kind ? kind.ToString().ToLowerInvariant() : null;
        if (column is not null && chosen.Frames(column).All(frame => frame.Product is null))
        {
            throw chosen.Lacks(column);
        }

        (var progress, long done, long leftOut, string? firstFault) = (new CountingProgress("Measuring", "frames"), 0, 0, null);
        void Count(string? fault)
        {
            (leftOut, firstFault) = (leftOut + (fault is null ? 0 : 1), firstFault ?? fault);
            progress.Report(++done, chosen.Count);
        }

        string root = column is null ? chosen.FindArchive(parsed.GetValue(archive), "Measuring") : chosen.Folder;
        IEnumerable<Reading> readings = new Greenness(chosen, regions, column, root, Cores.All).OfFrames(Count, cancellation);
        var plot = new CurvePlot(chosen, regions, $"Green chromatic coordinate{(window is null ? "" : $", 90th percentile of {window} days")}", window is not null);
        WholeFile.Write(table, temporary =>
        {
            using var text = new StreamWriter(temporary);
            using var rows = new ReadingsCsv(text);
            foreach (Reading reading in window is { } length ? Greenness.OverDays(readings, length) : readings)
            {
                rows.Write(reading);
                plot.Add(reading);
            }

            if (leftOut == done)
            {
                throw new InvalidOperationException($"None of the frames could be read; the first is {firstFault}.");
            }
        });
        WholeFile.Write(picture, plot.Save);
        if (leftOut > 0)
        {
            Console.Error.WriteLine($"Warning: {leftOut:N0} of the frames could not be read and are left out; the first is {firstFault}.");
        }

        Console.WriteLine($"{table}: {done - leftOut:N0} frames of view {chosen.Id}{(chosen.Views > 1 ? $", of {chosen.Views} views" : "")}. Its plot is {picture}");
        return ExitCode.Done;
    }
}

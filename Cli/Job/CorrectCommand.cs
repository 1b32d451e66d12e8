using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary><c>evenlight correct</c>: the user's word on single frames and on views.</summary>
internal sealed class CorrectCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The output folder of a job." };
    private readonly Option<string[]> keep = Sources("--keep", "Frames to use although they were skipped, by the source column of frames.csv.");
    private readonly Option<string[]> skip = Sources("--skip", "Frames to leave out.");
    private readonly Option<string[]> merge = new("--merge-views") { HelpName = "A,B", Description = "Put the frames of view B on the canvas of view A." };
    private readonly Option<bool> list = new("--list") { Description = "Print the corrections with their numbers." };
    private readonly Option<int[]> undo = new("--undo") { HelpName = "N", Description = "Take back the correction with this number. May be repeated." };

    public Command Create()
    {
        var command = new ExampleCommand(
            "correct", "Keep or skip single frames, or merge views, and redo what that touches. Corrections stay with the folder.",
            "evenlight correct results --skip 2024/06/14_1200.jpg")
        {
            folder, keep, skip, merge, list, undo,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static Option<string[]> Sources(string name, string description) =>
        new(name) { HelpName = "SOURCE", Description = description, AllowMultipleArgumentsPerToken = true };

    private static void Print(IEnumerable<Correction> corrections, string before = "") => corrections.ToList().ForEach(each => Console.WriteLine(Terminal.Printable($"{before}{each}")));

    /// <summary>Brings the folder up to date if that can be done from here, and otherwise says when it will be.</summary>
    private static async Task<int> ApplyAsync(string root, CancellationToken cancellation)
    {
        JobSettings? settings = null;
        string later = "A job is working in the folder. If it is watching, it will apply this; otherwise the next run will.";
        try
        {
            if (!OutputFolder.IsInUse(root))
            {
                var job = RememberedJob.Read(root);
                settings = job.IsPartial ? null : SettingsTable.Apply(job.Start, job.Record.With(new Dictionary<string, string[]>(), root));
                later = "The next run will apply this.";
            }
        }
        catch (InputException obstacle)
        {
            later = $"The next run will apply this. {obstacle.Message}";
        }

        if (settings is null)
        {
            Console.Error.WriteLine(Terminal.Printable(later));
            return ExitCode.Done;
        }

        return await JobRunner.RunAsync(JobRequest.Plain(settings, root), openNode: null, cancellation);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        (string root, int[] undone) = (parsed.GetRequiredValue(folder), parsed.GetValue(undo) ?? []);
        List<Correction> added = LedgerSnapshot.Read(root, ledger => Check(parsed, new(ledger, root)));
        if (added.Count + undone.Length == 0)
        {
            IReadOnlyList<Correction> all = parsed.GetValue(list) ? CorrectionFile.Read(root).InForce
                : throw new InputException("correct needs --keep, --skip, --merge-views, --undo or --list.");
            Print(all);
            Console.Error.Write(all.Count == 0 ? $"There are no corrections.{Environment.NewLine}" : "");
            return ExitCode.Done;
        }

        (CorrectionFile? before, CorrectionFile? after) = (null, null);
        CorrectionFile.Change(root, file => undone.Except(file.InForce.Select(each => each.Number)).ToList() is [int unknown, ..]
            ? throw new InputException($"{root} has no correction {unknown}; --list prints their numbers.")
            : after = ((before = file) with { InForce = [.. file.InForce.Where(each => !undone.Contains(each.Number))] }).With(added));
        Print(before!.InForce.Except(after!.InForce), "Undone: ");
        Print(parsed.GetValue(list) ? after.InForce : after.InForce.Except(before.InForce));
        return await ApplyAsync(root, cancellation);
    }

    private List<Correction> Check(ParseResult parsed, CorrectionCheck check)
    {
        List<Correction> all =
        [
            .. (parsed.GetValue(keep) ?? []).Select(source => check.OfFrame(Correction.Keep, source)).Distinct(),
            .. (parsed.GetValue(skip) ?? []).Select(source => check.OfFrame(Correction.Skip, source)).Distinct(),
            .. (parsed.GetValue(merge) ?? []).SelectMany(check.OfMerge),
        ];
        return all.Select(each => each.Source).OfType<string>().CountBy(source => source).FirstOrDefault(source => source.Value > 1).Key is { } both
            ? throw new InputException($"{both} is given both to --keep and to --skip.")
            : all;
    }
}

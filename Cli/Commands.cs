using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Evenlight.Cli;

/// <summary>Every command, in the order of the help.</summary>
internal static class Commands
{
    public static RootCommand Root()
    {
        var root = new RootCommand("Aligns years of webcam frames, evens their light and removes their shadows.")
        {
            DemoCommand.Create(),
            ScanCommand.Create(),
            RunCommand.Create(),
            UpdateCommand.Create(),
            new CorrectCommand().Create(),
            new SeedCommand().Create(),
            new FleetCommand().Create(),
            new WorkerCommand().Create(),
            CredentialsCommand.Create(),
            StatusCommand.Create(),
            ServeCommand.Create(),
            new TimelapseCommand().Create(),
            new MeasureCommand().Create(),
            DeshadowCommand.Create(),
            InvariantCommand.Create(),
            EvaluateCommand.Create(),
            Chromagenic(),
            IntrinsicCommand.Create(),
            BalanceCommand.Create(),
            MatchCommand.Create(),
            BenchmarkCommand.Create(),
            CompletionCommand.Create(),
        };
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((SynchronousCommandLineAction)help.Action!);
        return root;
    }

    private static ExampleCommand Chromagenic() => new(
        "chromagenic",
        "Estimate and detect lights from a picture and its twin through a coloured filter.",
        "evenlight chromagenic estimate plain.png filtered.png --model camera.json")
    {
        TrainCommand.Create(), EstimateCommand.Create(), DetectCommand.Create(),
    };
}

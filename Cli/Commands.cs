using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Evenlight.Cli;

/// <summary>Every command, in the order of the help. Each area lists its own.</summary>
internal static partial class Commands
{
    public static RootCommand Root()
    {
        List<Command> commands = [];
        AddDemo(commands);
        AddJob(commands);
        AddCluster(commands);
        AddArchive(commands);
        AddMonitoring(commands);
        AddChromagenic(commands);
        AddShadows(commands);
        AddColour(commands);
        commands.Add(CompletionCommand.Create());

        var root = new RootCommand("Aligns years of webcam frames, evens their light and removes their shadows.");
        commands.ForEach(root.Subcommands.Add);
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((SynchronousCommandLineAction)help.Action!);
        return root;
    }

    static partial void AddDemo(List<Command> commands);

    static partial void AddJob(List<Command> commands);

    static partial void AddCluster(List<Command> commands);

    static partial void AddArchive(List<Command> commands);

    static partial void AddMonitoring(List<Command> commands);

    static partial void AddChromagenic(List<Command> commands);

    static partial void AddShadows(List<Command> commands);

    static partial void AddColour(List<Command> commands);
}

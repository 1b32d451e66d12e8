using System.CommandLine;

namespace Evenlight.Cli;

/// <summary>Every command, in the order of the help. Each area lists its own.</summary>
internal static partial class Commands
{
    public static List<Command> All()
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
        return commands;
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

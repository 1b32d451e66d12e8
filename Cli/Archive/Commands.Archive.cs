using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddArchive(List<Command> commands) => commands.AddRange(ScanCommand.Create(), new TimelapseCommand().Create());
}

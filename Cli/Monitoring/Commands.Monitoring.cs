using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddMonitoring(List<Command> commands) => commands.AddRange(StatusCommand.Create(), ServeCommand.Create());
}

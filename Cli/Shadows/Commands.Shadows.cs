using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddShadows(List<Command> commands) =>
        commands.AddRange(DeshadowCommand.Create(), InvariantCommand.Create(), EvaluateCommand.Create());
}

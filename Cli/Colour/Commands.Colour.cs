using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddColour(List<Command> commands) =>
        commands.AddRange([IntrinsicCommand.Create(), BalanceCommand.Create(), MatchCommand.Create()]);
}

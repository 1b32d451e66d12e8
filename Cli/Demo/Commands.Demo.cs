using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddDemo(List<Command> commands) => commands.AddRange(DemoCommand.Create(), BenchmarkCommand.Create());
}

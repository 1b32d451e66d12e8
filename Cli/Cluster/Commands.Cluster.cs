using System.CommandLine;

namespace Evenlight.Cli;

internal static partial class Commands
{
    static partial void AddCluster(List<Command> commands) =>
        commands.AddRange([new SeedCommand().Create(), new WorkerCommand().Create(), CredentialsCommand.Create()]);
}

using System.CommandLine;
using Evenlight.Jobs;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Cli;

internal sealed class SeedCommand
{
    private readonly GatewayFlags gateway = new();
    private readonly JobFlags job = new(isSeed: true);

    public Command Create()
    {
        var command = new ExampleCommand(
            "seed",
            "Run a job that workers on other machines can join.",
            "evenlight seed frames --out out --listen 0.0.0.0:7070 --credentials seed.pem");
        gateway.AddTo(command);
        job.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            GatewayOptions options = gateway.Read(parsed);
            JobRequest request = job.Read(parsed);
            return JobRunner.RunAsync(request, folders => NetworkFlags.ListeningAsync(() => StartAsync(folders, request.Limits, options)), cancellation);
        });
        return command;
    }

    private static async Task<JobNode> StartAsync(JobFolders folders, ComputeLimits limits, GatewayOptions options)
    {
        var gateway = new Gateway(options, Console.Error.WriteLine);
        JobNode node = await JobNode.OpenAsync(folders, limits, TaskRunner.Run, Console.Error.WriteLine, gateway);
        Console.Error.WriteLine($"Workers join with: {gateway.JoinCommand}");
        return node;
    }
}

using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

internal static class ServeCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The output folder of a job." };
        var archive = new Option<string>("--archive")
        {
            HelpName = "PATH",
            Description = "Where the originals are, if they have moved since the job ran.",
        };
        var flags = new DashboardFlags(onByDefault: true);
        var command = new ExampleCommand("serve", "Browse a job's frames and results in the dashboard.", "evenlight serve out") { folder, archive };
        flags.AddTo(command);
        command.SetAction(async (parsed, interruption) =>
        {
            DashboardOptions options = flags.Read(parsed);
            if (options.Address is null)
            {
                throw new InputException("serve has nothing to do with --http off.");
            }

            string root = parsed.GetRequiredValue(folder);
            await using (await Dashboard.ServeAsync(DashboardApi.Of(root, FindArchive(root, parsed.GetValue(archive)), live: null), options))
            {
                await Task.Delay(Timeout.Infinite, interruption);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static string FindArchive(string folder, string? given)
    {
        string[] places = LedgerSnapshot.Read(folder, ledger => RememberedJob.ArchivePlaces(ledger, folder));
        if (given is not null)
        {
            return Archives.MayExist(given) ? given : throw new InputException($"There is no archive at {given}.");
        }

        if (!Array.Exists(places, Archives.MayExist))
        {
            Console.Error.WriteLine($"The archive is no longer at {places[0]}, so no originals are shown; --archive says where it is.");
        }

        return Array.Find(places, Archives.MayExist) ?? places[^1];
    }
}

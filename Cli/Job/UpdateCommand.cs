using System.CommandLine;
using Evenlight.Seed;

namespace Evenlight.Cli;

internal static class UpdateCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The output folder of a job." };
        var archive = new Option<string?>("--archive") { HelpName = "PATH", Description = "Where the originals are, if they have moved." };
        var update = new ExampleCommand(
            "update",
            $"Run a job again with the archive and the settings that its folder remembers. A flag changes its setting, and the value {Setting.None} takes it back.",
            "evenlight update results")
        {
            folder, archive,
        };
        var flags = new JobFlags(isSeed: false);
        flags.AddChoicesTo(update);
        update.SetAction((parsed, cancellation) =>
        {
            var job = RememberedJob.Read(parsed.GetRequiredValue(folder), parsed.GetValue(archive));
            JobRequest request = flags.ReadOver(job, parsed);
            if (job.IsPartial)
            {
                Console.Error.WriteLine(
                    $"Warning: The Evenlight that made {job.Folder} did not write down {EarlierSettings.Unknown}. If it was given any, stop and give them once more.");
            }

            return JobRunner.RunAsync(request, openNode: null, cancellation);
        });
        return update;
    }
}

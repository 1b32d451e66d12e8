using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>The flags that <c>run</c>, <c>seed</c> and <c>update</c> share.</summary>
internal sealed class JobFlags(bool isSeed)
{
    private readonly Argument<string> archive =
        new Argument<string>("ARCHIVE") { Description = "The frames: a folder, a video, a ZIP or tar file, or s3://BUCKET/PREFIX. It is only ever read." }.FromEnvironment();

    private readonly Option<string> output = new Option<string>("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the results: a new or empty one, or that of an earlier run.",
        Required = true,
    }.FromEnvironment();

    private readonly Option<bool> watch = Switch("--watch", "Keep running, and take in new frames as they arrive.");
    private readonly Option<bool> prune = Switch("--prune", "Delete the results of frames whose originals are gone, even if most of the archive is gone.");
    private readonly SettingFlags settings = new(SettingsTable.All);
    private readonly ComputeFlags compute = new(mayBeIdle: isSeed);
    private readonly SpoolFlag spool = new();
    private readonly DashboardFlags dashboard = new(onByDefault: isSeed);

    public void AddTo(Command command)
    {
        command.Arguments.Add(archive);
        command.Options.Add(output);
        AddChoicesTo(command);
    }

    /// <summary>All but the archive and the output folder.</summary>
    public void AddChoicesTo(Command command)
    {
        command.Options.Add(watch);
        settings.AddTo(command);
        command.Options.Add(prune);
        compute.AddTo(command);
        spool.AddTo(command);
        dashboard.AddTo(command);
    }

    /// <exception cref="InputException">A value cannot be used.</exception>
    public JobRequest Read(ParseResult parsed) =>
        Read(parsed, new(Archives.Existing(parsed.GetRequiredValue(archive))), settings.Given(parsed), parsed.GetRequiredValue(output));

    /// <summary>With the settings that a folder remembers, where no others are given.</summary>
    public JobRequest ReadOver(RememberedJob job, ParseResult parsed) => Read(parsed, job.Start, job.Record.With(settings.Given(parsed), job.Folder), job.Folder);

    private static Option<bool> Switch(string name, string description) => new Option<bool>(name) { Description = description }.FromEnvironment();

    private JobRequest Read(ParseResult parsed, JobSettings start, Dictionary<string, string[]> values, string folder)
    {
        spool.Apply(parsed);
        DashboardOptions monitoring = dashboard.Read(parsed);
        JobSettings chosen = SettingsTable.Apply(start with { Watch = parsed.GetValue(watch), Prune = parsed.GetValue(prune) }, values);
        if (chosen is { Filtered: not null, ChromagenicModel: null })
        {
            Console.Error.WriteLine(ChromagenicModel.GenericNotice);
        }

        return string.IsNullOrWhiteSpace(folder) ? throw new InputException("--out needs the name of a folder.") : new(chosen, folder, compute.Read(parsed), monitoring);
    }
}

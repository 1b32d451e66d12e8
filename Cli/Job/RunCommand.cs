using System.CommandLine;

namespace Evenlight.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        var run = new ExampleCommand(
            "run",
            "Align an archive's frames, even their light and remove their shadows. Run it again to resume, or to take in new frames.",
            "evenlight run webcam --out results");
        var flags = new JobFlags(isSeed: false);
        flags.AddTo(run);
        run.SetAction((parsed, cancellation) => JobRunner.RunAsync(flags.Read(parsed), openNode: null, cancellation));
        return run;
    }
}

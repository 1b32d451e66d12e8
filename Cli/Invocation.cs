using System.CommandLine;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>Runs one command, and turns whatever stops it into a sentence and an exit code.</summary>
internal static class Invocation
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        // A file name may begin with @, so response files are off.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            return Fail(ExitCode.Refused, $"{Mistyping.In(parsed) ?? parsed.Errors[0].Message} Add --help to see the usage.");
        }

        using var interruption = new CancellationTokenSource();
        void Interrupt(PosixSignalContext signal)
        {
            // Only a command that watches the token can stop in good order; a second signal stops any.
            signal.Cancel = parsed.Action is AsynchronousCommandLineAction && !interruption.IsCancellationRequested;
            interruption.Cancel();
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(configuration, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            return Fail(ExitCode.Interrupted, "Interrupted.");
        }
        catch (InputException refusal)
        {
            return Fail(refusal is NoFramesException ? ExitCode.Failed : ExitCode.Refused, refusal.Message);
        }
        catch (Exception failure)
        {
            bool wantsTrace = Environment.GetEnvironmentVariable("EVENLIGHT_TRACE") == "1";

            // A library that cannot be loaded is named only by the inner exception.
            Exception cause = failure is TypeInitializationException ? failure.GetBaseException() : failure;
            return Fail(ExitCode.Failed, wantsTrace ? failure.ToString() : cause.Message);
        }
    }

    private static int Fail(int exitCode, string message)
    {
        Console.Error.WriteLine($"evenlight: {string.Concat(message.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter))}");
        return exitCode;
    }
}

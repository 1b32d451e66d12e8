using System.CommandLine;
using Evenlight.Messages;
using Evenlight.Worker;

namespace Evenlight.Cli;

/// <summary>The flags of every command that computes.</summary>
/// <param name="mayBeIdle">Whether the process may leave all computing to others.</param>
internal sealed class ComputeFlags(bool mayBeIdle = false)
{
    private readonly Option<int?> threads = WholeNumber.Option(
        "--threads",
        $"Compute threads; one for each core by default.{(mayBeIdle ? " 0 leaves all computing to the workers." : "")}",
        mayBeIdle ? 0 : 1,
        AskForWork.MostThreads);

    private readonly Option<long?> memory = ByteSize.Option(
        "--memory",
        "Memory to aim for, such as 2G; by default 350M a thread and at least 700M, within what the machine has.",
        ComputeLimits.LeastMemory);

    public void AddTo(Command command)
    {
        command.Options.Add(threads);
        command.Options.Add(memory);
    }

    public ComputeLimits Read(ParseResult parsed) => ComputeLimits.For(parsed.GetValue(threads), parsed.GetValue(memory));
}

using Akka.Actor;

namespace Evenlight.Seed;

/// <summary>
/// Commits the outputs of finished tasks and then answers the job. Whatever arrives while it waits for the disk
/// forms the next batch, so a slow disk gets fewer and larger ones.
/// </summary>
internal sealed class ResultsActor(OutputStore output, TaskPool pool) : UntypedActor
{
    private readonly List<Commit> batch = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Commit commit:
                batch.Add(commit);
                if (batch.Count == 1)
                {
                    Self.Tell(new Flush());
                }

                break;
            case Flush:
                CommitBatch();
                break;
            case Delete delete:
                Array.ForEach(delete.Files, OutputStore.Delete);
                break;
            case EndJob:
                Sender.Tell(message);
                Context.Stop(Self);
                break;
        }
    }

    protected override void PreRestart(Exception reason, object message) => pool.Fail(reason);

    private void CommitBatch()
    {
        try
        {
            output.Commit([.. batch.SelectMany(commit => commit.Files)]);
            batch.ForEach(commit => pool.Complete(commit.Task, commit.Outcome));
        }
        catch (IOException failure)
        {
            pool.Fail(failure);
        }

        batch.Clear();
    }

    public sealed record Commit(long Task, TaskOutcome Outcome, StagedFile[] Files);

    public sealed record Delete(StagedFile[] Files);

    private sealed record Flush;
}

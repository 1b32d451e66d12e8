using System.Globalization;
using Akka.Actor;
using Microsoft.Data.Sqlite;

namespace Evenlight.Seed;

/// <summary>
/// Makes the outputs of finished tasks durable, records their outcomes, keeps the running totals, and writes the final tables.
/// Whatever arrives while it waits for the disk forms the next batch, so a slow disk gets fewer and larger ones.
/// </summary>
/// <param name="desk">Outlives a restart. Every step on it may be done twice.</param>
internal sealed class ResultsActor(OutputStore output, TaskPool pool, ResultsActor.Desk desk) : UntypedActor
{
    protected override void PreStart() => Self.Tell(new Flush());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Commit or Errand or Flush when desk.IsClosed:
                break;
            case Commit or Errand:
                desk.Waiting.Add(message);
                if (desk.Waiting.Count == 1)
                {
                    Self.Tell(new Flush());
                }

                break;
            case Flush:
                ClearDesk();
                break;
            case Delete delete:
                Array.ForEach(delete.Files, OutputStore.Delete);
                break;
            default:
                throw new InvalidOperationException($"The results actor did not expect {message}.");
        }
    }

    private void ClearDesk()
    {
        // Akka's threads do not inherit the job's culture, and a program that hosts it may have any.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        while (desk.Waiting.Count > 0)
        {
            Commit[] commits = [.. desk.Waiting.TakeWhile(message => message is Commit).Cast<Commit>()];
            Errand? errand = commits.Length == 0 ? (Errand)desk.Waiting[0] : null;
            try
            {
                Run(commits, errand);
                errand?.Done.TrySetResult();
            }
            catch (OperationCanceledException)
            {
                errand?.Done.TrySetCanceled();
            }
            catch (Exception failure) when (failure is IOException or SqliteException || desk.GivesUp)
            {
                // A restart would not mend the disk.
                pool.Fail(failure);
                errand?.Done.TrySetException(failure);
            }

            desk.Waiting.RemoveRange(0, errand is EndJob ? desk.Waiting.Count : Math.Max(commits.Length, 1));
        }
    }

    private void Run(Commit[] commits, Errand? errand)
    {
        switch (errand)
        {
            case null:
                output.Commit([.. commits.SelectMany(commit => commit.Files)]);
                if (commits.Select(commit => (Entry: pool.EntryOf(commit.Task)!, commit.Outcome)).Where(each => each.Entry is not null).ToArray() is [_, ..] entries)
                {
                    desk.Books?.Record(entries);
                }

                Array.ForEach(commits, commit => pool.Complete(commit.Task, commit.Outcome));
                break;
            case OpenBooks open:
                desk.Books ??= new(open.Folder, open.Settings, open.Meter, open.WriteReport);
                break;
            case Recount:
                desk.Books?.Recount();
                break;
            case WriteTables tables:
                desk.Books!.Conclude(tables.Cancellation);
                break;
            case EndJob:
                desk.IsClosed = true;
                Context.Stop(Self);
                desk.Books?.Dispose();
                break;
            case CloseBooks:
                desk.Books?.Dispose();
                desk.Books = null;
                break;
        }
    }

    /// <summary>The messages that it has taken and not yet dealt with, in their order, and the job's books.</summary>
    public sealed class Desk
    {
        public List<object> Waiting { get; } = [];

        public Books? Books { get; set; }

        /// <summary>Set once restarts have proved useless: what fails is then dropped.</summary>
        public bool GivesUp { get; set; }

        public bool IsClosed { get; set; }
    }

    public sealed record Commit(long Task, TaskOutcome Outcome, StagedFile[] Files);

    public sealed record Delete(StagedFile[] Files);

    /// <summary>Something that the job's flow wants done.</summary>
    public abstract record Errand
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    public sealed record OpenBooks(OutputFolder Folder, JobSettings Settings, ProgressMeter Meter, ReportWriter WriteReport) : Errand;

    /// <summary>The flow has changed the ledger itself, as when it has placed a window.</summary>
    public sealed record Recount : Errand;

    public sealed record WriteTables(CancellationToken Cancellation) : Errand;

    public sealed record CloseBooks : Errand;

    /// <summary>The last errand: once it is done, nothing more is committed.</summary>
    public sealed record EndJob : Errand;

    private sealed record Flush;
}

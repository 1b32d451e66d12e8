using System.Diagnostics;
using Evenlight.Algorithms;
using Microsoft.Data.Sqlite;

namespace Evenlight.Seed;

/// <summary>
/// Brings an output folder up to date with an archive. Each pass records in the ledger what has changed,
/// and then does whatever the ledger shows to be missing; so a first run, a resumed one and a rerun are all the same.
/// </summary>
internal sealed class JobFlow : IJobControl, IDisposable
{
    /// <summary>A watched archive is listed this often, or less so that listing takes a tenth of the time at most.</summary>
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    /// <summary>Stores charge for each listing.</summary>
    private static readonly TimeSpan BucketInterval = TimeSpan.FromSeconds(5);

    private readonly OutputFolder folder;
    private readonly Ledger ledger;
    private readonly Action<string> announce;
    private readonly ReportWriter writeReport;
    private readonly ProgressMeter meter = new(TimeProvider.System);
    private readonly HashSet<string> announced = [];
    private JobSettings settings;
    private bool hasBegun;
    private TimeSpan scanTime;
    private bool hasBooks;
    private volatile bool retryWanted;

    /// <param name="announce">Takes a sentence for the user.</param>
    public JobFlow(OutputFolder folder, JobSettings settings, Action<string> announce, ReportWriter writeReport)
    {
        this.folder = folder;
        this.settings = settings;
        this.announce = announce;
        this.writeReport = writeReport;
        try
        {
            ledger = Ledger.Open(folder);
        }
        catch (SqliteException failure)
        {
            throw Ledger.Explain(failure, folder);
        }

        meter.Update(Tallies.Read(ledger.Database));
    }

    /// <summary>Returns when the folder is up to date; a watching job ends only by cancellation.</summary>
    public Task<JobSummary> RunAsync(IJobPool pool, CancellationToken cancellation) => FlowThread.RunAsync(async () =>
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            // An interrupted run goes on as it would have; after a finished one, failed frames get another chance.
            retryWanted = !ledger.IsUnfinished;
            settings = StoredSettings.WithLastingMask(settings, ledger, warning => announce($"Warning: {warning}"));
            JobSummary summary = await PassAsync(pool, Scan(pool, abandon.Token), abandon.Token);
            while (settings.Watch || retryWanted)
            {
                summary = await NextPassAsync(pool, abandon.Token) ?? summary;
            }

            meter.Enter(summary.Succeeded ? JobPhase.Done : JobPhase.Failed);
            return summary;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            meter.Enter(JobPhase.Failed);
            await abandon.CancelAsync();
            if (failure is SqliteException ledgerFailure)
            {
                throw Ledger.Explain(ledgerFailure, folder);
            }

            throw;
        }
        finally
        {
            await CloseBooksAsync(pool);
        }
    });

    public JobProgress Progress() => meter.Read();

    public int RetryFailed()
    {
        int failed = (int)meter.Read().Failed;
        retryWanted |= failed > 0;
        return failed;
    }

    public void Dispose() => ledger.Dispose();

    private async Task<JobSummary?> NextPassAsync(IJobPool pool, CancellationToken cancellation)
    {
        if (!retryWanted)
        {
            meter.Enter(JobPhase.Watching);
            await Task.Delay((pool.Archives.Main is Bucket ? BucketInterval : WatchInterval) + (scanTime * 10), cancellation);
        }

        Pass pass;
        try
        {
            pass = Scan(pool, cancellation);
        }
        catch (InputException refusal) when (settings.Watch)
        {
            // A share that has dropped out usually comes back.
            AnnounceOnce(refusal.Message);
            retryWanted = false;
            return null;
        }

        return ledger.IsUnfinished || retryWanted ? await PassAsync(pool, pass, cancellation) : null;
    }

    private Pass Scan(IJobPool pool, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        Pass pass = new Intake(ledger, settings, pool.Archives, AnnounceOnce).Scan(cancellation);
        scanTime = Stopwatch.GetElapsedTime(start);
        return pass;
    }

    private async Task<JobSummary> PassAsync(IJobPool pool, Pass pass, CancellationToken cancellation)
    {
        if (!hasBegun)
        {
            hasBegun = true;
            FindDeletedOutputs();
            if (ledger.IsUnfinished && ledger.Products.CountOutdated() is > 0 and long outdated)
            {
                announce(
                    $"An earlier Evenlight made the pictures of {outdated:N0} {(outdated == 1 ? "frame" : "frames")} here. They will be redone "
                    + "with a better method, which keeps small things and gives every frame the look of the good ones. "
                    + "You can interrupt this; the same command goes on.");
            }
        }

        if (retryWanted)
        {
            retryWanted = false;
            ledger.Change(ledger.Placements.RetryFailed);
        }

        bool hasWork = ledger.IsUnfinished;
        if (hasWork)
        {
            await OpenBooksAsync(pool);
            ledger[Fact.Started] = $"{DateTimeOffset.Now:O}";

            // From here on the ledger may name files that the digest does not cover.
            ledger[Fact.OutputDigest] = "";
            meter.Enter(JobPhase.Working);
            await WorkAsync(pool, pass, cancellation);
        }

        if (hasWork || !folder.Has(FramesCsv.FileName) || !folder.Has(SummaryJson.FileName) || !folder.Has(OutputNames.Report) || LatestFrame.IsMissing(ledger))
        {
            await OpenBooksAsync(pool);
            await pool.AskAsync(new ResultsActor.WriteTables(cancellation));
        }

        return JobSummary.Read(ledger.Database) with { WasUpToDate = !hasWork };
    }

    private async Task WorkAsync(IJobPool pool, Pass pass, CancellationToken cancellation)
    {
        var masks = new MaskPlacing(ledger, pass.Settings, AnnounceOnce);
        ledger.Change(masks.Settle);
        if (pass.Settings.Hide is { } hide && ledger[Fact.Hidden] != hide.Path)
        {
            await new Blanking(ledger, hide, AnnounceOnce).RunAsync(cancellation);
        }

        ledger[Fact.Hidden] = pass.Settings.Hide?.Path ?? "";
        var placer = new Placer(ledger, pool, pass.Settings.Views, pass.Almanac, masks, meter, AnnounceOnce, cancellation);
        await placer.CheckTouchedAsync();
        do
        {
            var renderer = new Renderer(ledger, pool, settings, pass.Settings, cancellation);
            await placer.PlaceAsync(renderer.AdvanceAsync);
            await renderer.FinishAsync();

            // Views that were found anew can be merged only now.
            ledger.Change(new CorrectionSync(ledger, pass.Corrections, AnnounceOnce).MergeViews);
        }
        while (ledger.Placements.Frontier != long.MaxValue);

        if (Tallies.Read(ledger.Database).Reasons(FrameStatus.Failed).All(tally => tally.Reason == FailureReason.Relighting))
        {
            ledger.Change(ledger.Subsequences.DiscardSuperseded);
        }

        if (Tallies.Read(ledger.Database)[FrameStatus.Retired] == 0)
        {
            folder.Remove(FramesCsv.OfRetired);
        }

        folder.RemoveEmptiedFolders();
    }

    /// <summary>From here on the results actor keeps the totals. A run with nothing to do never comes here, and starts no actors.</summary>
    private async Task OpenBooksAsync(IJobPool pool)
    {
        if (!hasBooks)
        {
            hasBooks = true;
            meter.Update(Tallies.Read(ledger.Database));
            ledger.Committed += () => pool.Tell(new ResultsActor.Recount());
            pool.Tell(new ResultsActor.OpenBooks(folder, settings, meter, writeReport));
        }
        else
        {
            await pool.AskAsync(new ResultsActor.Recount());
        }
    }

    private async Task CloseBooksAsync(IJobPool pool)
    {
        if (hasBooks)
        {
            await pool.AskAsync(new ResultsActor.CloseBooks()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    private void FindDeletedOutputs()
    {
        string digest = OutputDigest.Of(folder);
        if (ledger[Fact.OutputDigest] != digest)
        {
            ledger.Change(() =>
            {
                ledger.Products.ForgetMissing(folder.Has);
                ledger[Fact.OutputDigest] = digest;
            });
        }
    }

    private void AnnounceOnce(string sentence)
    {
        if (announced.Add(sentence))
        {
            announce(sentence);
        }
    }
}

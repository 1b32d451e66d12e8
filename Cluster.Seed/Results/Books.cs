namespace Evenlight.Seed;

/// <summary>Writes <see cref="OutputNames.Report"/> from a finished ledger.</summary>
internal delegate void ReportWriter(OutputFolder folder, string archive);

/// <summary>What the results actor keeps for a job, through a connection of its own to the ledger: outcomes, running totals and the final tables.</summary>
internal sealed class Books(OutputFolder folder, JobSettings settings, ProgressMeter meter, ReportWriter writeReport) : IDisposable
{
    private readonly Ledger ledger = Ledger.Join(folder);

    /// <summary>All in one transaction.</summary>
    public void Record(IReadOnlyList<(Entry Entry, TaskOutcome Outcome)> outcomes)
    {
        ledger.Change(() =>
        {
            foreach ((Entry entry, TaskOutcome outcome) in outcomes)
            {
                entry.Record(ledger, outcome);
            }
        });
        Recount();
    }

    public void Recount() => meter.Update(Tallies.Read(ledger.Database));

    /// <summary>Writes the tables and the report, and marks the job as finished.</summary>
    public void Conclude(CancellationToken cancellation)
    {
        JobSummary summary = JobSummary.Read(ledger.Database);
        folder.Write(FramesCsv.FileName, stream => FramesCsv.Write(ledger.Database, isOfRetired: false, stream, cancellation));
        if (summary.Frames[FrameStatus.Retired] > 0)
        {
            folder.Write(FramesCsv.OfRetired, stream => FramesCsv.Write(ledger.Database, isOfRetired: true, stream, cancellation));
        }

        LatestFrame.Write(ledger);
        folder.Write(SummaryJson.FileName, stream => SummaryJson.Write(summary, settings, stream));

        // A kill before the new report is written must not leave the old one.
        File.Delete(folder.FullPath(OutputNames.Report));
        ledger.Change(() =>
        {
            ledger[Fact.OutputDigest] = OutputDigest.Of(folder);
            ledger[Fact.State] = summary.Succeeded ? "done" : "failed";
            ledger[Fact.Finished] = $"{DateTimeOffset.Now:O}";
        });
        Recount();
        writeReport(folder, settings.Archive);
    }

    public void Dispose() => ledger.Database.Dispose();
}

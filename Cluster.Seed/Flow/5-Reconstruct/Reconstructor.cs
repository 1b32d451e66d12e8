using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A subsequence's reflectance, or why there is none.</summary>
internal sealed record ProvidedReflectance(ReflectanceMethod Method, BackdropFiles? BackdropFiles, float? InvariantAngle, string? Failure);

/// <summary>Provides the reflectance of a subsequence: the one on disk if it is current, else a new one.</summary>
internal sealed class Reconstructor(Ledger ledger, IJobPool pool, JobSettings settings, CancellationToken cancellation)
{
    public async Task<ProvidedReflectance> ProvideAsync(Subsequence subsequence, Canvas canvas)
    {
        Sample sample = subsequence.Sample;
        ReflectanceMethod method = sample.Frames.Length < ReconstructWork.SmallestSample ? ReflectanceMethod.SingleFrame : settings.Method;

        // An angle from a few frames is worse than the typical one.
        bool needsAngle = settings.Products.HasFlag(Products.Invariant) && method != ReflectanceMethod.SingleFrame;
        long? weights = method == ReflectanceMethod.Weiss ? null : WorkKey.ScreeningWeights;
        long key = WorkKey.Of([WorkKey.ReconstructVersion, weights, sample.Key, method, canvas.Width, canvas.Height, .. sample.Level, .. sample.Thumbnails]);
        string statistics = OutputNames.Statistics(subsequence.Id);
        MadeReflectance? made = ledger.Products.Reflectance(subsequence.Id);
        ReconstructWork Work(string reflectancePath, string statisticsPath) => new(
            canvas, [.. ledger.Products.Posed(sample.Frames)], method, sample.Level, needsAngle, reflectancePath, statisticsPath,
            [.. ledger.Products.Dated(sample.Thumbnails, subsequence.Id)]);

        TaskOutcome? outcome = null;
        if (made?.Key != key)
        {
            string path = OutputNames.Reflectance(subsequence.Id, subsequence.FirstTime, subsequence.View);
            ledger.Change(() =>
            {
                ledger.Discard(made is null || made.Path == path ? [] : [made.Path]);
                ledger.Products.Store(subsequence.Id, null, method);
            });
            outcome = await RunAsync(Work(path, statistics), work =>
                new(subsequence.Id, new(key, WorkKey.Of([key, .. work.Sample.Select(posed => posed.Frame.Id)]), path, null), method, Spare: []));
        }
        else if (needsAngle && made.InvariantAngle is null)
        {
            // Adding a product must not rewrite the reflectance, so this one is thrown away.
            outcome = await RunAsync(Work($"{statistics}.spare.png", $"{statistics}.spare"), work => new(subsequence.Id, made, method, [.. work.Outputs()]));
        }

        if (outcome is { Results.IsEmpty: true })
        {
            return new(method, null, null, outcome.Cause);
        }

        made = ledger.Products.Reflectance(subsequence.Id)!;
        string version = WorkKey.Text(made.Version);
        return new(method, new BackdropFiles(new(made.Path, version), new(statistics, version)), needsAngle ? made.InvariantAngle : null, null);
    }

    /// <summary>Tries the whole sample; then without the frames that no longer decode; then each half, in case one frame is at fault.</summary>
    private async Task<TaskOutcome> RunAsync(ReconstructWork work, Func<ReconstructWork, ReflectanceEntry> entryOf)
    {
        TaskOutcome first = await pool.RunAsync(work, entryOf(work), cancellation);
        if (!first.Results.IsEmpty)
        {
            return first;
        }

        Surveys surveys = await Surveyor.SurveyAsync([.. work.Subjects()], pool, null, cancellation);
        ImmutableArray<PosedFrame> sound = work.Sample.RemoveAll(posed => surveys.Done.GetValueOrDefault(posed.Frame.Id)?.Traits is null);
        ImmutableArray<PosedFrame>[] samples = [sound, [.. sound.Where((_, i) => i % 2 == 0)], [.. sound.Where((_, i) => i % 2 == 1)]];
        int fewest = work.Method == ReflectanceMethod.SingleFrame ? 1 : ReconstructWork.SmallestSample;
        foreach (ImmutableArray<PosedFrame> sample in samples.Where(sample => sample.Length >= fewest && sample.Length < work.FramesRead().Count()))
        {
            ReconstructWork narrowed = work with { Sample = sample, Thumbnails = work.Thumbnails.RemoveAll(dated => !sample.Any(posed => posed.Frame == dated.Frame)) };
            if (await pool.RunAsync(narrowed, entryOf(narrowed), cancellation) is { Results.IsEmpty: false } outcome)
            {
                return outcome;
            }
        }

        return first;
    }
}

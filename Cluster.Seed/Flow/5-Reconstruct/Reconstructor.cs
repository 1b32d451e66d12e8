using System.Collections.Immutable;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A subsequence's reflectance, or why there is none. It has neither if all its originals went before one was made.</summary>
internal sealed record ProvidedReflectance(ReflectanceMethod Method, BackdropFiles? BackdropFiles, float? InvariantAngle, string? Failure);

/// <summary>Provides the reflectance of a subsequence: the one on disk if it is current, else a new one.</summary>
/// <param name="hide">The mask of the hidden area, if there is one.</param>
internal sealed class Reconstructor(Ledger ledger, IJobPool pool, JobSettings settings, FileRef? hide, CancellationToken cancellation)
{
    public async Task<ProvidedReflectance> ProvideAsync(Subsequence subsequence, Canvas canvas)
    {
        (long id, Sample sample) = (subsequence.Id, subsequence.Sample);
        ReflectanceMethod MethodFor(int frames) => frames < ReconstructWork.SmallestSample ? ReflectanceMethod.SingleFrame : settings.Method;

        ReflectanceMethod method = MethodFor(sample.Frames.Length);
        long? weights = method == ReflectanceMethod.Weiss ? null : WorkKey.ScreeningWeights;
        long key = WorkKey.Of([WorkKey.ReconstructVersion, weights, sample.Key, method, canvas.Width, canvas.Height, .. sample.Level, .. sample.Thumbnails, hide?.Version]);
        MadeReflectance? made = ledger.Products.Reflectance(id);

        // An angle from a few frames is worse than the typical one.
        bool needsAngle = settings.Products.HasFlag(Products.Invariant) && method != ReflectanceMethod.SingleFrame;
        if (made?.Key == key && !(needsAngle && made.InvariantAngle is null))
        {
            return Provided(id, made, needsAngle);
        }

        ImmutableArray<long> frames = sample.Frames;
        if (!ledger.Subsequences.AreReadable(frames) || frames.IsEmpty)
        {
            // With too few originals left, what was made from more is worth more than a current one.
            frames = SampleRule.OfSubsequence(ledger.Subsequences.Readable(id));
            if (frames.Length < ReconstructWork.SmallestSample && made is not null && CanServe(id, made))
            {
                return Provided(id, made, needsAngle);
            }
        }

        if (frames.IsEmpty)
        {
            return new(method, null, null, null);
        }

        string statistics = OutputNames.Statistics(id), path = OutputNames.Reflectance(id, subsequence.FirstTime, subsequence.View);
        var work = new ReconstructWork(
            canvas, [.. ledger.Products.Posed(frames)], MethodFor(frames.Length), sample.Level, needsAngle, path, statistics,
            [.. ledger.Products.Dated(sample.Thumbnails, id)], ledger.Views.MaskOn(subsequence.View, hide));
        TaskOutcome outcome;
        if (made?.Key == key)
        {
            // Adding a product must not rewrite the reflectance, so this one is thrown away.
            outcome = await RunAsync(
                work with { ReflectancePath = $"{statistics}.spare.png", StatisticsPath = $"{statistics}.spare" }, spare => new(id, made, [.. spare.Outputs()]));
        }
        else
        {
            ledger.Change(() => ledger.Products.Distrust(id));
            outcome = await RunAsync(work, tried => new(id, new(key, WorkKey.Of([key, .. tried.Sample.Select(posed => posed.Frame.Id)]), path, work.Method, null), Spare: []));
        }

        return outcome.Results.IsEmpty ? new(method, null, null, outcome.Cause) : Provided(id, ledger.Products.Reflectance(id)!, needsAngle);
    }

    private static ProvidedReflectance Provided(long subsequence, MadeReflectance made, bool needsAngle)
    {
        string version = WorkKey.Text(made.Version);
        return new(made.Method, new(new(made.Path, version), new(OutputNames.Statistics(subsequence), version)), needsAngle ? made.InvariantAngle : null, null);
    }

    private bool CanServe(long subsequence, MadeReflectance made) => ledger.Folder.Has(made.Path)
        && ledger.Folder.Has(OutputNames.Statistics(subsequence)) && SampleStatistics.CanRead(ledger.Folder.Read(OutputNames.Statistics(subsequence)));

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

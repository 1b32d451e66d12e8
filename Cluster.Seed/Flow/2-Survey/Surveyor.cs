using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The surveys of some frames, by frame, and the causes where there is none.</summary>
internal sealed record Surveys(Dictionary<long, FrameSurvey> Done, Dictionary<long, string> Failed);

/// <summary>Has frames surveyed, in batches that are worth a message each.</summary>
internal static class Surveyor
{
    /// <summary>Of files: some tens of milliseconds of decoding.</summary>
    private const long BatchBytes = 2 << 20;

    private const int LargestBatch = 64;

    public static async Task<Surveys> SurveyAsync(
        IReadOnlyList<FrameRef> frames, ITaskPool pool, Action<int>? advance, CancellationToken cancellation, bool libvipsFingerprints = false)
    {
        var surveys = new Surveys([], []);
        async Task SurveyBatchAsync(FrameRef[] batch)
        {
            TaskOutcome outcome = await pool.RunAsync(new SurveyWork([.. batch], libvipsFingerprints), cancellation);
            foreach (FrameSurvey survey in outcome.Results.Cast<SurveyResult>().SelectMany(result => result.Frames))
            {
                // A file that could not be opened says nothing about its picture, and may open next time.
                if (survey.Reason == Unreadable.Missing)
                {
                    surveys.Failed[survey.FrameId] = survey.Detail!;
                }
                else
                {
                    surveys.Done[survey.FrameId] = survey;
                }
            }

            foreach (FrameFailure failure in outcome.Failures)
            {
                surveys.Failed[failure.FrameId] = failure.Cause;
            }

            advance?.Invoke(batch.Length);
        }

        int batchSize = (int)Math.Clamp(BatchBytes * frames.Count / (1 + frames.Sum(frame => frame.Bytes)), 1, LargestBatch);
        await Task.WhenAll(frames.Chunk(batchSize).Select(SurveyBatchAsync));
        return surveys;
    }
}

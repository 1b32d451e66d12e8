namespace Evenlight.Seed;

/// <summary>Sorts out the frames of a window that need no placing: those that did not decode, those that the user skips, and repeats of any earlier frame.</summary>
internal sealed class WindowSorter(PlacementRecords records, bool skipsDuplicates)
{
    private readonly Dictionary<string, string> sourceByFingerprint = [];

    public List<UnsurveyedFrame> Candidates { get; } = [];

    public List<Placement> Rejected { get; } = [];

    /// <summary>Frames of earlier runs that turn out to repeat one that has arrived for the past.</summary>
    public List<Placement.Skipped> Superseded { get; } = [];

    /// <summary>Frames must come in time order.</summary>
    public void Add(UnsurveyedFrame frame, Surveys surveys)
    {
        long id = frame.Frame.Id;
        if (!surveys.Done.TryGetValue(id, out var survey))
        {
            Rejected.Add(new Placement.Failed(id, surveys.Failed[id]));
        }
        else if (survey.Reason is not null)
        {
            Rejected.Add(new Placement.Skipped(id, survey.Reason, survey.Detail ?? ""));
        }
        else if (frame.Correction == Correction.Skip)
        {
            Rejected.Add(new Placement.Skipped(id, Correction.SkipReason, "It was skipped with `evenlight correct`."));
        }
        else if (skipsDuplicates && Original(frame, [.. survey.Fingerprint]) is string original && frame.Correction != Correction.Keep)
        {
            Rejected.Add(Duplicate(id, original));
        }
        else
        {
            Candidates.Add(frame);
        }
    }

    private static Placement.Skipped Duplicate(long id, string original) =>
        new(id, PlacementRecords.Duplicate, $"It is the same picture as {original}.");

    private string? Original(UnsurveyedFrame frame, byte[] fingerprint)
    {
        string key = Convert.ToHexString(fingerprint);
        UnsurveyedFrame? known = records.FirstWith(fingerprint);
        if (known is not null && (known.Position < frame.Position || known.IsGone))
        {
            return known.Frame.Source;
        }

        if (!sourceByFingerprint.TryAdd(key, frame.Frame.Source))
        {
            return sourceByFingerprint[key];
        }

        if (known is { Correction: null })
        {
            Superseded.Add(Duplicate(known.Frame.Id, frame.Frame.Source));
        }

        return null;
    }
}

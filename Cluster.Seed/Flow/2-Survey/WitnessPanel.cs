using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Seed;

/// <summary>
/// Keeps the witnesses up to date. As a folder grows they show better what day looks like, and what was judged on too little,
/// such as a first run in the night, is judged again.
/// </summary>
internal sealed class WitnessPanel(Ledger ledger, ITaskPool pool, Almanac almanac, ViewSettings settings, Action<string> announce, CancellationToken cancellation)
{
    /// <summary>Of the witnesses that were judged. With this many wrong, the frames between them and the views will be wrong too.</summary>
    private const float ManyWrong = 0.02f;

    /// <summary>Points by which a verdict must be wrong, so that frames at dusk do not change sides with every run.</summary>
    private const float Margin = 0.3f;

    /// <summary>The witnesses, and whether any frame has become new again.</summary>
    /// <param name="known">Surveys that have been made already.</param>
    public async Task<(Witness[] Witnesses, bool HasReopened)> GatherAsync(Surveys known)
    {
        List<WitnessRecord> records = ledger.Witnesses.Chosen();
        Surveys made = await Surveyor.SurveyAsync(
            [.. records.Where(record => record.Description is null).Select(record => record.Frame.Frame).Where(frame => !known.Done.ContainsKey(frame.Id))],
            pool,
            null,
            cancellation);
        List<WitnessRecord> surveyed = [];
        for (int i = 0; i < records.Count; i++)
        {
            long id = records[i].Frame.Frame.Id;
            if (records[i].Description is null && (known.Done.GetValueOrDefault(id) ?? made.Done.GetValueOrDefault(id)) is { } survey)
            {
                surveyed.Add(records[i] = records[i] with { Description = [.. survey.Description] });
            }
        }

        records.RemoveAll(record => record.Description is null or []);
        Witness[] witnesses = [.. records.Select(record => new Witness(record.Frame.Frame.Id, record.Frame.Position, new(
            FrameDescription.FromBytes(record.Description), almanac.HourOf(record.Frame.Time), almanac.SureElevationAt(record.Frame.Time))))];

        // With the same witnesses as before nothing is reviewed, so a resumed job goes on as it would have.
        bool hasReopened = false;
        if (surveyed.Count > 0)
        {
            ledger.Change(() =>
            {
                ledger.Witnesses.Store(surveyed);
                hasReopened = !settings.Keep.Contains(SkipReason.Night) && Review(records, witnesses);
            });
        }

        return (witnesses, hasReopened);
    }

    private bool Review(List<WitnessRecord> records, Witness[] witnesses)
    {
        List<WitnessRecord> judged = records.FindAll(record => record.Frame.Correction is null && (record.IsNight || record.View is not null));
        if (judged.Count == 0)
        {
            return false;
        }

        Sighting[] sightings = Array.ConvertAll(witnesses, witness => witness.Sighting);
        PlainBackdrops.Mark(sightings);
        NightEvidence[] nights = NightJudge.Judge(sightings).Evidence;
        HashSet<WitnessRecord> wrong = [.. records.Where((record, i) => witnesses[i].Sighting.Blank is null && record.Frame.Correction is null && (record.IsNight
            ? !nights[i].IsDoubtful
            : record.View is not null && nights[i].Points >= NightEvidence.Verdict + Margin))];
        if (wrong.Count >= Math.Max(1, ManyWrong * judged.Count) || judged.GroupBy(record => record.View).Any(view => view.All(wrong.Contains)))
        {
            announce("The archive now shows better what its days look like, so all frames are judged again.");
            ledger.Placements.ForgetAll();
        }
        else
        {
            judged.Where(wrong.Contains).ToList().ForEach(record => ledger.Placements.Forget(record.Frame.Frame.Id));
        }

        return wrong.Count > 0;
    }
}

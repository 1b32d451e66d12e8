namespace Evenlight.Seed;

/// <summary>
/// Takes the new frames through survey, judgement and registration, a window at a time and in time order. A window is stored in one
/// transaction with the cuts that it allows, so a resumed job sees the same windows as one that was never stopped.
/// </summary>
/// <param name="announce">Takes a sentence for the user.</param>
internal sealed class Placer(
    Ledger ledger,
    ITaskPool pool,
    ViewSettings settings,
    Almanac almanac,
    MaskPlacing masks,
    ProgressMeter meter,
    Action<string> announce,
    CancellationToken cancellation)
{
    /// <summary>Compute threads that one window's survey keeps busy.</summary>
    private const int SlotsPerWindow = 32;

    private readonly PlacementRecords records = ledger.Placements;
    private readonly OutputFolder folder = ledger.Folder;
    private readonly Cutter cutter = new(ledger.Subsequences);

    /// <summary>Compares files whose date has changed with their fingerprints, so that a copied archive is not done all over again.</summary>
    public async Task CheckTouchedAsync()
    {
        for (long after = 0; records.TouchedAfter(after, ViewPlanner.WindowSize) is [_, ..] frames; after = frames[^1].Position)
        {
            Surveys surveys = await SurveyAsync(frames, null);
            ledger.Change(() =>
            {
                foreach (UnsurveyedFrame frame in frames.Where(frame => surveys.Done.ContainsKey(frame.Frame.Id)))
                {
                    if (frame.Fingerprint is not null && surveys.Done[frame.Frame.Id].Fingerprint.AsSpan().SequenceEqual(frame.Fingerprint))
                    {
                        records.ClearTouched(frame.Frame.Id);
                    }
                    else
                    {
                        records.Forget(frame.Frame.Id);
                    }
                }
            });
        }
    }

    /// <param name="render">Called with the frontier after each window. The next is not placed before it returns.</param>
    public async Task PlaceAsync(Func<long, Task> render)
    {
        if (records.Frontier != long.MaxValue && !records.LoadAtlas().Files.All(file => folder.Has(file.Path)))
        {
            // Without its references nothing can be aligned to a view, so the views are found anew.
            ledger.Change(() =>
            {
                records.ForgetAll();
                Atlas left = records.LoadAtlas(), whole = left.With(left.References.Where(reference => folder.Has(reference.File.Path)), left.Views.Length);
                records.Store(whole, whole.ChangesSince(left));
            });
        }

        Queue<(List<UnsurveyedFrame> Frames, Task<Surveys> Surveys)> ahead = [];
        long after = 0;
        void SurveyAhead()
        {
            while (ahead.Count < 2 + (pool.Slots / SlotsPerWindow) && records.NewAfter(after, ViewPlanner.WindowSize) is [_, ..] frames)
            {
                ahead.Enqueue((frames, SurveyAsync(frames, meter.AddSurveyed)));
                after = frames[^1].Position;
            }
        }

        SurveyAhead();
        (Witness[] witnesses, bool hasReopened) = await new WitnessPanel(ledger, pool, almanac, settings, announce, cancellation)
            .GatherAsync(ahead.TryPeek(out var first) ? await first.Surveys : new([], []));
        while (hasReopened && ahead.TryDequeue(out var outdated))
        {
            await outdated.Surveys;
            meter.AddSurveyed(-outdated.Frames.Count);
            after = 0;
        }

        Atlas atlas = records.LoadAtlas();
        do
        {
            SurveyAhead();
            if (ahead.TryDequeue(out var window))
            {
                atlas = await PlaceWindowAsync(window.Frames, await window.Surveys, witnesses, atlas);
            }
            else
            {
                ledger.Change(() => cutter.Cut(records.Frontier));
            }

            await render(records.Frontier);
        }
        while (records.Frontier != long.MaxValue);

        folder.DeleteAllBut(ViewPlanner.ReferenceFolder, atlas.Files.Select(file => file.Path));
    }

    private Task<Surveys> SurveyAsync(List<UnsurveyedFrame> frames, Action<int>? advance) =>
        Surveyor.SurveyAsync(frames.ConvertAll(frame => frame.Frame), pool, advance, cancellation, ledger[Fact.LibvipsFingerprints] is not null);

    private async Task<Atlas> PlaceWindowAsync(List<UnsurveyedFrame> frames, Surveys surveys, Witness[] witnesses, Atlas atlas)
    {
        var sorted = new WindowSorter(records, skipsDuplicates: !settings.Keep.Contains(PlacementRecords.Duplicate));
        frames.ForEach(frame => sorted.Add(frame, surveys));
        List<SurveyedFrame> window = sorted.Candidates.ConvertAll(frame => new SurveyedFrame(
            frame.Frame, frame.Position, almanac.HourOf(frame.Time), surveys.Done[frame.Frame.Id], almanac.SureElevationAt(frame.Time),
            IsWanted: frame.Correction == Correction.Keep));
        WindowPlan plan = window.Count == 0 ? new([], atlas, []) : await ViewPlanner.PlaceAsync(window, witnesses, atlas, settings, pool, cancellation);
        plan.Warnings.ToList().ForEach(warning => announce($"Warning: {warning}"));
        var placements = sorted.Rejected.Concat(plan.Placements).ToDictionary(placement => placement.FrameId);
        meter.AddSurveyed(-frames.Count);
        ledger.Change(() =>
        {
            records.Store(plan.Atlas, plan.Changed);
            sorted.Superseded.ForEach(records.Skip);
            if (frames.FindAll(frame => records.Store(placements[frame.Frame.Id], surveys.Done.GetValueOrDefault(frame.Frame.Id), frame.Position, almanac.SunAt(frame.Time)))
                is [var first, ..])
            {
                announce($"Warning: Files such as {first.Frame.Source} now hold other pictures. What was made from the earlier ones was moved to {folder.FullPath(OutputNames.Retired)}.");
            }

            masks.Settle();
            cutter.Cut(records.Frontier);
        });
        return masks.IsInForce ? records.LoadAtlas() : plan.Atlas;
    }
}

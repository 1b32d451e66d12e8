using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Finds the reason to skip a frame, from all that is known of it at the time of asking.</summary>
internal sealed class FrameJudge
{
    /// <summary>Of the height, beyond what is usual for the camera. Less would hide under a banner.</summary>
    private const float SmearedRows = 0.12f;

    /// <summary>Of the width: the largest shift that may be a flow, and its change from frame to frame. Of the height: the same row.</summary>
    private const float FlowShift = 0.12f, FlowStep = 0.012f, SameRow = 0.12f;

    /// <summary>Of the picture: a covered lens leaves less detail than this, and a storm or any fog that shows something more. It is told only where the scene has so much.</summary>
    private const float CoveredStructure = 0.07f, RichStructure = 0.4f;

    private readonly IReadOnlyList<WindowFrame> window;
    private readonly float usualSmear;
    private readonly bool isRich;

    /// <summary>Notes in each frame of a window what the others and the witnesses show of it.</summary>
    /// <param name="witnesses">From all over the archive.</param>
    public FrameJudge(IReadOnlyList<WindowFrame> window, IEnumerable<Witness> witnesses, bool keepsDuplicates)
    {
        this.window = window;
        HashSet<long> own = [.. window.Select(frame => frame.Frame.Id)];
        (long Position, Sighting Sighting, WindowFrame? Frame)[] all = [.. window
            .Select(frame => (frame.Position, frame.Sighting, (WindowFrame?)frame))
            .Concat(witnesses.Where(witness => !own.Contains(witness.FrameId)).Select(witness => (witness.Position, witness.Sighting, (WindowFrame?)null)))
            .OrderBy(each => each.Position)];
        Sighting[] sightings = Array.ConvertAll(all, each => each.Sighting);
        PlainBackdrops.Mark(sightings);
        (NightEvidence[] nights, string? warning) = NightJudge.Judge(sightings);
        HashSet<WindowFrame> turned = WrongTurns.In(window);
        Warnings = [.. new[]
        {
            warning,
            turned.MinBy(frame => frame.Index) is not { } first ? null
                : $"Some frames, such as {first.Frame.Source}, have an EXIF orientation that turns them against the others, and are skipped. "
                    + "To use them, give all files the same tag, as `exiftool -Orientation#=1` does.",
        }.OfType<string>()];
        bool[] stills = StreamFaults.Stills(sightings), frozen = StreamFaults.Frozen(sightings);
        bool[] twins = StreamFaults.InfraredTwins(sightings, nights), masked = StreamFaults.LastingBlanks(sightings), cut = StreamFaults.OwnSeams(sightings);
        for (int i = 0; i < all.Length; i++)
        {
            all[i].Frame?.Among = new(nights[i], stills[i], frozen[i] && !keepsDuplicates, twins[i], masked[i], cut[i]) { IsWronglyTurned = turned.Contains(all[i].Frame!) };
        }

        isRich = sightings.Count(frame => frame.Description.Structure >= RichStructure) > 1;
        usualSmear = Quantile.Median([.. sightings.Where((frame, i) => frame.Blank is null && !nights[i].IsDoubtful).Select(day => day.Description.Tones.Smeared)]);
    }

    /// <inheritdoc cref="Nights.Warning"/>
    public IReadOnlyList<string> Warnings { get; }

    public Rejection? Judge(WindowFrame frame, IReadOnlyList<AtlasReference> references)
    {
        if (frame.Sighting.Blank is { } blank)
        {
            return blank;
        }

        (FrameContext among, float smeared, Seam seam) = (frame.Among, frame.Description.Tones.Smeared, frame.Description.Seam);
        if (among.IsStill && frame.Fit is null && references.Any(reference => !reference.IsStill))
        {
            return new(SkipReason.Offline, "An offline card: it fits no view, and other frames repeat it but for a clock.");
        }

        Rejection Torn(float row, string damage) => new(SkipReason.Torn, $"From about row {row * frame.Size.Height:F0} the picture is {damage}.");
        return among.IsWronglyTurned ? new(SkipReason.Unplaced, "Its EXIF orientation turns it against the other frames, though the camera has not turned.")
            : among.IsInfraredTwin ? new(SkipReason.Infrared, "It is the grey twin of a colour frame of the same moment.")
            : among.Night.IsNight ? new(SkipReason.Night, among.Night.InWords())
            : IsCovered(frame, references) ? new(SkipReason.Whiteout, "Nothing can be seen: the picture has next to none of the scene's detail, as behind a covered lens.")
            : among.IsFrozen ? new(SkipReason.Frozen, "The stream was frozen: but for its clock, it is the same picture as an earlier frame.")
            : frame.Tear is { } tear && !IsFlow(frame, tear) ? Torn(tear.Row, $"shifted by about {tear.Shift * frame.Size.Width:F0} pixels")
            : seam.RepeatedRows > 0 ? Torn(seam.Row, "a copy of other rows")
            : among.HasOwnSeam && frame.Fit is not { Quality.IsNear: true } && frame.Tried.Count > 0
                ? Torn(seam.Row, "cut across, and out of place")
            : !among.HasLastingBlank && smeared >= (frame.Fit?.Reference.Usual.Smeared ?? usualSmear) + SmearedRows ? Torn(1 - smeared, "blank or smeared")
            : null;
    }

    private bool IsCovered(WindowFrame frame, IReadOnlyList<AtlasReference> references) =>
        frame.Description.Structure < CoveredStructure && !frame.Sighting.IsOnBackdrop
        && (frame.Fit is not { Quality.IsFirm: true } fit || fit.Reference.Usual.Structure < CoveredStructure)
        && (isRich || references.Any(reference => reference.Usual.Structure >= RichStructure));

    /// <summary>Damage strikes each frame anew. Ice that flows displaces the same rows in frame after frame, by nearly the same amount.</summary>
    private bool IsFlow(WindowFrame frame, FrameTear tear)
    {
        const int Reach = 3, FewestOthers = 2;
        return tear.Shift <= FlowShift && window.Skip(Math.Max(frame.Index - Reach, 0)).TakeWhile(other => other.Index <= frame.Index + Reach).Count(other =>
            other != frame && other.Tear is { } theirs && Math.Abs(theirs.Row - tear.Row) <= SameRow
            && Math.Abs(theirs.Shift - tear.Shift) <= FlowStep * Math.Abs(other.Index - frame.Index)) >= FewestOthers;
    }
}

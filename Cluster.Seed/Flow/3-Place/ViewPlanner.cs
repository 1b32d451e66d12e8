using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Judges the frames of a window and places them in views. The plan depends on nothing but its arguments.</summary>
internal static class ViewPlanner
{
    /// <summary>Raising it has every stored frame judged and placed again.</summary>
    public const int Version = 1;

    /// <summary>The most frames in a window.</summary>
    public const int WindowSize = 512;

    /// <summary>As many presets as pan-tilt cameras offer. A folder with more is not a webcam's archive.</summary>
    public const int MostViews = 256;

    /// <summary>Within the output folder.</summary>
    public const string ReferenceFolder = ".evenlight/references";

    /// <param name="window">In time order.</param>
    public static async Task<WindowPlan> PlaceAsync(
        IReadOnlyList<SurveyedFrame> window, IEnumerable<Witness> witnesses, Atlas atlas, ViewSettings settings, ITaskPool pool, CancellationToken cancellation)
    {
        WindowFrame[] frames = [.. window.Select((frame, index) => new WindowFrame(index, frame))];
        var judge = new FrameJudge(frames, witnesses, settings.Keep.Contains(PlacementRecords.Duplicate));
        if (!settings.Aligns)
        {
            return SteadyPlanner.Place(frames, judge, atlas, settings) with { Warnings = [.. judge.Warnings] };
        }

        var draft = new AtlasDraft(atlas);
        var founding = new ReferenceFounding(frames, draft, judge, settings, pool, cancellation);
        await founding.RunAsync(Array.FindAll(frames, frame => frame.Sighting.Blank is not { } blank || settings.Keeps(frame, blank.Reason)));

        var placements = new Placement[frames.Length];
        List<WindowFrame> strays = [];
        int previousView = atlas.State.LatestView;
        foreach (WindowFrame frame in frames)
        {
            Rejection? verdict = judge.Judge(frame, draft.References);
            placements[frame.Index] = frame.Failure is { } cause ? new Placement.Failed(frame.Frame.Id, cause)
                : verdict is not null && !settings.Keeps(frame, verdict.Reason)
                    ? new Placement.Skipped(frame.Frame.Id, verdict.Reason, verdict.Detail)
                : frame.Fit is { } fit ? Placed(frame, fit.Reference.View, fit.ToCanvas, verdict?.Reason)
                : Borrow(frame, verdict?.Reason, previousView, frames, draft, settings);
            previousView = (placements[frame.Index] as Placement.Placed)?.View ?? previousView;
            if (verdict is null && frame.IsOpen)
            {
                strays.Add(frame);
            }
        }

        WindowPlan plan = draft.Finish(frames, placements, strays);
        return plan with { Warnings = [.. judge.Warnings, .. founding.Warnings, .. SeasonWarnings(frames, plan, atlas.Views.Length)] };
    }

    /// <summary>Where leaves or snow change all texture and there is no horizon, nothing shows whether the camera has moved too.</summary>
    private static IEnumerable<string> SeasonWarnings(WindowFrame[] window, WindowPlan plan, int knownViews)
    {
        const int MostSwitches = 4;
        (WindowFrame Frame, int View)[] placed = [.. window.Zip(plan.Placements, (frame, place) => (frame, View: (place as Placement.Placed)?.View ?? 0)).Where(each => each.View > 0)];
        (int First, int Second)[] switches = [.. placed.Zip(placed.Skip(1), (a, b) => (Math.Min(a.View, b.View), Math.Max(a.View, b.View))).Where(pair => pair.Item1 != pair.Item2)];
        WindowFrame[] Of(int view) => [.. placed.Where(each => each.View == view).Select(each => each.Frame)];
        return switches.Length > MostSwitches ? [] : switches.Distinct()
            .Where(pair => pair.Second > knownViews && ViewLinks.IsOtherSeason(Of(pair.First), Of(pair.Second)))
            .Select(pair => $"Views {pair.First} and {pair.Second} follow each other and differ in colour as seasons do. "
                + $"If they are the same position of the camera, `evenlight correct DIR --merge-views {pair.First},{pair.Second}` joins them.");
    }

    private static Placement.Placed Placed(WindowFrame frame, int view, Homography toCanvas, string? kept) => new(
        frame.Frame.Id,
        view,
        new Pose([.. toCanvas.ToRows()]),
        frame.Fit?.Quality is { } fit && (fit.IsNear || fit.Support >= ViewLinks.GoodSupport) ? fit.Agreement : 0,
        frame.Description.Optics.Sharpness,
        frame.Description.Optics.Noise,
        Borrowed: frame.Fit is null,
        kept);

    /// <summary>A frame that fits nothing takes a neighbour's pose, unless it clearly shows something else.</summary>
    private static Placement Borrow(WindowFrame frame, string? kept, int previousView, WindowFrame[] window, AtlasDraft atlas, ViewSettings settings)
    {
        if (atlas.References.MaxBy(reference => reference.Descriptor.Likeness(frame.Descriptor)) is not { } likest)
        {
            return new Placement.Failed(frame.Frame.Id, "No reference could be built to register it to.");
        }

        bool resembles = likest.Descriptor.Likeness(frame.Descriptor) >= FrameGroups.Alike;
        int view = resembles ? likest.View : ViewAfter(previousView, window) ?? likest.View;
        bool veiled = atlas.References.First(reference => reference.View == view).Usual.IsVeiledIn(frame.Description);
        bool tiny = Math.Min(frame.Size.Width, frame.Size.Height) < 2 * Patch.Side;
        bool belongs = resembles || veiled || tiny || frame.GlimpsedView == view || kept is not null;
        return belongs || settings.Keeps(frame, SkipReason.Unplaced)
            ? Placed(frame, view, atlas.FootprintNear(frame, view, window).For(frame.Size), belongs ? kept : SkipReason.Unplaced)
            : new Placement.Skipped(frame.Frame.Id, SkipReason.Unplaced, atlas.Views < MostViews
                ? "It fits no view, and no other frame is like it."
                : $"It fits no view, and the limit of {MostViews} views is reached.");
    }

    /// <summary>The view that most often follows another: the same one, or the next position of a pan-tilt camera.</summary>
    private static int? ViewAfter(int view, WindowFrame[] window) => window.Zip(window.Skip(1))
        .Where(pair => pair.First.Fit?.Reference.View == view && pair.Second.Fit is not null)
        .CountBy(pair => pair.Second.Fit!.Reference.View)
        .OrderByDescending(count => count.Value)
        .Select(count => (int?)count.Key)
        .FirstOrDefault(view > 0 ? view : null);
}

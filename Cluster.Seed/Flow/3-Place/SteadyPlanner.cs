using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Places the frames of a camera that is taken to be steady: all of one shape share a view, and none is moved.</summary>
internal static class SteadyPlanner
{
    /// <summary>An agreement of 0 marks a borrowed pose.</summary>
    private const float LeastAgreement = 0.01f;

    public static WindowPlan Place(WindowFrame[] window, FrameJudge judge, Atlas atlas, ViewSettings settings)
    {
        Rejection?[] verdicts = Array.ConvertAll(window, frame => judge.Judge(frame, []));
        WindowFrame[] kept = Array.FindAll(window, frame => verdicts[frame.Index] is not { } verdict || settings.Keeps(frame, verdict.Reason));
        (List<View> views, List<StoredFootprint> latest) = ([.. atlas.Views], [.. atlas.State.Latest]);
        var usual = new Descriptor(Descriptor.Mean([.. kept.DefaultIfEmpty(window[0]).Select(frame => frame.Description.DescriptorCodes)]));

        Placement Placed(WindowFrame frame)
        {
            if (views.FindLast(view => view.Canvas.HasShapeOf(frame.Size)) is not { } view)
            {
                if (views.Count == ViewPlanner.MostViews)
                {
                    return new Placement.Skipped(frame.Frame.Id, SkipReason.Unplaced, $"It has the shape of no view, and the limit of {ViewPlanner.MostViews} views is reached.");
                }

                Canvas size = kept.Where(other => other.Size.HasShapeOf(frame.Size)).CountBy(other => other.Size).MaxBy(each => each.Value).Key;
                views.Add(view = new(views.Count + 1, size));
                latest.Add(new(new([.. Homography.Identity.ToRows()]), size));
            }

            var toCanvas = Homography.Scaling((double)view.Canvas.Width / frame.Size.Width, (double)view.Canvas.Height / frame.Size.Height);
            return new Placement.Placed(
                frame.Frame.Id, view.Id, new([.. toCanvas.ToRows()]), Math.Max(usual.Likeness(frame.Descriptor), LeastAgreement),
                frame.Description.Optics.Sharpness, frame.Description.Optics.Noise, Borrowed: false, verdicts[frame.Index]?.Reason);
        }

        Placement[] placements = Array.ConvertAll(window, frame =>
            verdicts[frame.Index] is { } verdict && !settings.Keeps(frame, verdict.Reason) ? new Placement.Skipped(frame.Frame.Id, verdict.Reason, verdict.Detail) : Placed(frame));
        Atlas next = atlas with { State = atlas.State with { Views = [.. views], Latest = [.. latest] } };
        return new([.. placements], next, next.ChangesSince(atlas));
    }
}

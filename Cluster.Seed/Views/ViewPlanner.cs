using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Judges the frames of a window and places them in views.</summary>
internal static class ViewPlanner
{
    /// <summary>The most frames in a window.</summary>
    public const int WindowSize = 512;

    public static Task<WindowPlan> PlaceAsync(
        IReadOnlyList<SurveyedFrame> window, Atlas atlas, ViewSettings settings, ITaskPool pool, CancellationToken cancellation)
    {
        // Until registration lands, every frame lies unmoved in one view.
        FrameTraits first = window[0].Survey.Traits!;
        Canvas canvas = atlas.Views.IsEmpty ? new Canvas(first.Width, first.Height) : atlas.CanvasOf(1);
        var pose = new Pose([.. Homography.Identity.ToRows()]);
        return Task.FromResult(new WindowPlan(
            [.. window.Select(frame => new Placement.Placed(frame.Frame.Id, 1, pose, 1, 1, 1, false))],
            new Atlas([new View(1, canvas)]),
            [new AtlasRecord("1", [.. BitConverter.GetBytes(canvas.Width), .. BitConverter.GetBytes(canvas.Height)])]));
    }
}

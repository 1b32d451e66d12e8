using System.Collections.Immutable;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Decides whether a new reference belongs to a known view, and where on its canvas.</summary>
internal static class ViewLinks
{
    /// <summary>Of the canvas's longer side. A camera that has moved further shows another view.</summary>
    private const double LargestNudge = 0.1;

    /// <summary>Of the longer side. A camera that goes back and forth by more than this does so on purpose.</summary>
    private const float SmallestPan = 0.06f;

    /// <summary>A link with this support is good to a few hundredths of a reduced pixel.</summary>
    public const float GoodSupport = 0.4f;

    /// <summary>Likeness that only the same scene has, even if snow has changed all its texture.</summary>
    public const float SameScene = 0.5f;

    /// <summary>Likeness that a horizon and a few hills keep, when leaves have changed all else.</summary>
    private const float SameLayout = 0.3f;

    /// <summary>Support that no repeating pattern reaches between different positions.</summary>
    private const float SureSupport = 0.8f;

    /// <summary>Of the longer side. A pattern seldom repeats this exactly, while morning and evening light may well take turns.</summary>
    private const float Unmoved = 0.008f;

    /// <summary>There and back is an accident; once more is a habit.</summary>
    private const int FewestTurns = 3;

    /// <summary>Of all steps from frame to frame. Weather that changed at random would make half of them turns.</summary>
    private const float RegularTurns = 0.65f;

    /// <summary>How a group's frames and a view's follow each other.</summary>
    private enum Turns
    {
        /// <summary>As before and after a knock.</summary>
        Rare,

        /// <summary>As sun and snow do.</summary>
        Irregular,

        /// <summary>As the positions of a pan-tilt camera do.</summary>
        Regular,
    }

    /// <summary>The view, and the map from the pixels of the group's medoid to its canvas. None for a new view.</summary>
    /// <param name="links">To known references, the oldest first.</param>
    public static (int View, Homography ToCanvas)? Choose(
        ReferenceFit[] links, WindowFrame[] group, Descriptor descriptor, IReadOnlyList<WindowFrame> window, AtlasDraft atlas)
    {
        ReferenceFit[] nudges = Array.FindAll(links, link =>
            (Displacement(link.ToCanvas, group[0].Size, atlas.CanvasOf(link.Reference.View)) <= LargestNudge || HasCrept(link, group, window, atlas))
            && IsBelievable(link, TurnsWith(group, link.Reference.View, window)));
        if (nudges.MaxBy(link => link.Quality.Merit) is { } best)
        {
            // Each link adds its error, so the oldest reference that will do is better than the best.
            ReferenceFit link = Array.Find(nudges, old => old.Reference.View == best.Reference.View && old.Quality.Support >= GoodSupport) ?? best;
            return (link.Reference.View, link.ToCanvas);
        }

        // The scene has changed beyond registering, but not its layout: the camera is taken not to have moved.
        AtlasReference? likest = atlas.References.MaxBy(reference => reference.Descriptor.Likeness(descriptor));
        return likest is not null
            && likest.Descriptor.Likeness(descriptor) >= (IsOtherSeason(group, FramesOf(likest.View, window)) ? SameLayout : SameScene)
            && !links.Any(link => link.Reference.View == likest.View)
            && TurnsWith(group, likest.View, window) == Turns.Rare
            ? (likest.View, atlas.FootprintNear(group[0], likest.View, window).For(group[0].Size))
            : null;
    }

    /// <summary>Whether two sets of frames have one size, and surfaces as different as a wood's in winter and in summer.</summary>
    public static bool IsOtherSeason(WindowFrame[] first, WindowFrame[] second)
    {
        static ImmutableArray<float> Usual(WindowFrame[] frames) => [.. Enumerable.Range(0, 3).Select(c => Quantile.Median([.. frames.Select(frame => frame.Level[c])]))];

        return first.Length > 0 && second.Length > 0 && first[0].Size == second[0].Size && SceneChange.Likelihood(Usual(first), Usual(second)) > 0.5f;
    }

    private static WindowFrame[] FramesOf(int view, IReadOnlyList<WindowFrame> window) => [.. window.Where(frame => frame.Fit is { Quality.IsFirm: true } fit && fit.Reference.View == view)];

    /// <summary>A camera that sinks or leans leaves its view by small steps. Its last few frames are better on the old canvas than alone on a new one.</summary>
    private static bool HasCrept(ReferenceFit link, WindowFrame[] group, IReadOnlyList<WindowFrame> window, AtlasDraft atlas)
    {
        (int view, Canvas size) = (link.Reference.View, group[0].Size);
        Homography fromNeighbour = link.ToCanvas.Then(atlas.FootprintNear(group[0], view, [.. window.Except(group)]).For(size).Inverse());
        return group.Length < ReconstructWork.SmallestSample && link.Quality.Support >= GoodSupport
            && Displacement(link.ToCanvas, size, atlas.CanvasOf(view)) <= 2 * LargestNudge && Displacement(fromNeighbour, size, size) < SmallestPan;
    }

    private static double Displacement(Homography toCanvas, Canvas size, Canvas canvas)
    {
        (double x, double y) = toCanvas.Apply(size.Width / 2.0, size.Height / 2.0);
        return double.Hypot(x - (canvas.Width / 2.0), y - (canvas.Height / 2.0)) / Math.Max(canvas.Width, canvas.Height);
    }

    /// <summary>The better a link, the more it takes to believe that the camera goes back and forth instead.</summary>
    private static bool IsBelievable(ReferenceFit link, Turns turns) => link.Quality switch
    {
        { Fits: false } or { Displacement: >= SmallestPan } => turns == Turns.Rare,
        { Support: >= GoodSupport, Displacement: < Unmoved } => true,
        { Support: < SureSupport } => turns != Turns.Regular,
        _ => true,
    };

    private static Turns TurnsWith(WindowFrame[] group, int view, IReadOnlyList<WindowFrame> window)
    {
        HashSet<WindowFrame> members = [.. group];
        WindowFrame[] others = [.. window
            .Where(frame => !members.Contains(frame) && frame.Fit is { Quality.IsNear: true } fit && fit.Reference.View == view)];

        // Weak fits may be those of still other positions, which have no view yet.
        others = Array.Exists(others, frame => frame.Fit!.Quality.IsFirm) ? Array.FindAll(others, frame => frame.Fit!.Quality.IsFirm) : others;
        bool[] sides = [.. group.Concat(others).OrderBy(frame => frame.Index).Select(members.Contains)];
        int turns = sides.Zip(sides.Skip(1)).Count(pair => pair.First != pair.Second);
        return turns < FewestTurns ? Turns.Rare : turns >= RegularTurns * (sides.Length - 1) ? Turns.Regular : Turns.Irregular;
    }
}

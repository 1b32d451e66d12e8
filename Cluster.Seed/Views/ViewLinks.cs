using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Decides whether a new reference belongs to a known view, and where on its canvas.</summary>
internal static class ViewLinks
{
    /// <summary>Of the canvas's longer side. A camera that has moved further shows another view.</summary>
    private const double LargestNudge = 0.1;

    /// <summary>Of the longer side. A camera that goes back and forth by more than this does so on purpose.</summary>
    private const double SmallestPan = 0.06;

    /// <summary>A link with this support is good to a few hundredths of a reduced pixel.</summary>
    private const float GoodSupport = 0.35f;

    /// <summary>Likeness that only the same scene has, even if snow has changed all its texture.</summary>
    public const float SameScene = 0.5f;

    /// <summary>The view, and the map from the pixels of the group's medoid to its canvas. None for a new view.</summary>
    /// <param name="links">To known references, the oldest first.</param>
    public static (int View, Homography ToCanvas)? Choose(
        ReferenceFit[] links, WindowFrame[] group, Descriptor descriptor, IReadOnlyList<WindowFrame> window, AtlasDraft atlas)
    {
        ReferenceFit[] nudges = Array.FindAll(links, link =>
            Displacement(link.ToCanvas, group[0].Size, atlas.CanvasOf(link.Reference.View)) <= LargestNudge
            && ((link.Quality.Fits && link.Quality.Displacement < SmallestPan) || !Alternates(group, link.Reference.View, window)));
        if (nudges.MaxBy(link => link.Quality.Merit) is { } best)
        {
            // Each link adds its error, so the oldest reference that will do is better than the best.
            ReferenceFit link = Array.Find(nudges, old => old.Reference.View == best.Reference.View && old.Quality.Support >= GoodSupport) ?? best;
            return (link.Reference.View, link.ToCanvas);
        }

        // The scene has changed beyond registering, but not its layout: the camera is taken not to have moved.
        AtlasReference? likest = atlas.References.MaxBy(reference => reference.Descriptor.Likeness(descriptor));
        return likest is not null
            && likest.Descriptor.Likeness(descriptor) >= SameScene
            && !links.Any(link => link.Reference.View == likest.View)
            && !Alternates(group, likest.View, window)
            ? (likest.View, atlas.BearingNear(group[0], likest.View, window).For(group[0].Size))
            : null;
    }

    private static double Displacement(Homography toCanvas, Canvas size, Canvas canvas)
    {
        (double x, double y) = toCanvas.Apply(size.Width / 2.0, size.Height / 2.0);
        return double.Hypot(x - (canvas.Width / 2.0), y - (canvas.Height / 2.0)) / Math.Max(canvas.Width, canvas.Height);
    }

    /// <summary>Whether the group's frames and the view's take turns, as the positions of a pan-tilt camera do.</summary>
    private static bool Alternates(WindowFrame[] group, int view, IReadOnlyList<WindowFrame> window)
    {
        const int FewestTurns = 3;
        HashSet<WindowFrame> members = [.. group];
        bool[] turns = [.. window
            .Where(frame => members.Contains(frame) || (frame.Fit is { Quality.IsNear: true } fit && fit.Reference.View == view))
            .Select(members.Contains)];
        return turns.Zip(turns.Skip(1)).Count(pair => pair.First != pair.Second) >= FewestTurns;
    }
}

using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;

namespace Evenlight.Seed;

/// <summary>Finds how the canvases of two views lie on each other, from their references.</summary>
internal static class CanvasLinks
{
    /// <summary>Of each view: its first, and its latest.</summary>
    private const int MostReferences = 3;

    /// <summary>Null if no two of their references fit with this much <see cref="FitQuality.Support"/>.</summary>
    public static Homography? Between(int from, int to, float leastSupport, Atlas atlas, OutputFolder folder)
    {
        (Homography ToCanvas, Reference Reference)[] Load(int view)
        {
            AtlasReference[] all = [.. atlas.References.Where(reference => reference.View == view && folder.Has(reference.File.Path))];
            return [.. all.Take(1).Union(all.TakeLast(MostReferences - 1)).Select(each => (each.ToCanvas, each.Load(folder)))];
        }

        (Homography ToCanvas, Reference Reference)[] targets = Load(to);
        return Load(from)
            .SelectMany(own => targets.Select(other => (Own: own.ToCanvas, Other: other.ToCanvas, Link: ReferenceLink.Between(own.Reference, other.Reference))))
            .Where(pair => pair.Link.Quality.Support >= leastSupport)
            .OrderByDescending(pair => pair.Link.Quality.Support)
            .Select(pair => (Homography?)pair.Own.Inverse().Then(pair.Link.FromTo).Then(pair.Other))
            .FirstOrDefault();
    }
}

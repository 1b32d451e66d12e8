using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// Finds a large part of a scene that moves steadily against the rest, as a glacier does. Each patch is tracked by itself. All share the
/// camera's shake, so they differ only in their drift, and firm ground is what drifts least. It misses a flow of more than about
/// 4% of the width between the founder and the furthest frame, and one in a camera that also turns as it shakes.
/// </summary>
internal static class FlowDetection
{
    /// <summary>The fewest frames that show a drift, and the most that are searched.</summary>
    private const int FewestFrames = 4, MostFrames = 6;

    /// <summary>In pixels of the pyramid's second level, in which all here is measured: how far a patch is sought.</summary>
    private const int Radius = 12;

    /// <summary>How far a patch's shake may differ from the usual one; and how far its drift must differ from the ground's.</summary>
    private const float SameShake = 0.6f, Apart = 2;

    private const float LeastCorrelation = 0.35f;

    /// <summary>Of the patches that were tracked, for the ground and for the flow. A few shadows move steadily too.</summary>
    private const float LeastShare = 0.12f;

    private const int FewestPatches = 6;

    /// <summary>A plane of any size that is 1 on the flow. Null if there is none.</summary>
    /// <param name="frames">In time order, as pyramids that are registered to the founder, with the maps from the founder to the frames.</param>
    public static Plane? Find(Reference founder, (Plane[] Pyramid, Homography Map)[] frames, Cores cores)
    {
        if (frames.Length < FewestFrames || founder.Levels.Length < 2)
        {
            return null;
        }

        int count = Math.Min(frames.Length, MostFrames), stride = (frames.Length - 1) / (count - 1), first = (frames.Length - 1 - (stride * (count - 1))) / 2;
        (Plane[] Pyramid, Homography Map)[] chosen = [.. Enumerable.Range(0, count).Select(i => frames[first + (i * stride)])];
        Patch[] patches = founder.Patches[1];
        var tracks = new Track?[patches.Length];
        cores.For(patches.Length, i => tracks[i] = Follow(patches[i], chosen));
        (Patch Patch, Track Track)[] tracked = [.. patches.Zip(tracks).Where(each => each.Second is not null)!];
        if (tracked.Length < 2 * FewestPatches)
        {
            return null;
        }

        Vector2[] shake = [.. chosen.Select((_, i) => Median(tracked.Select(each => each.Track.Shake[i])))];
        tracked = Array.FindAll(tracked, each => Track.RootMeanSquare(each.Track.Shake.Zip(shake, Vector2.Subtract)) < SameShake);
        float least = Math.Max(FewestPatches, LeastShare * tracked.Length);
        Vector2[] drifts = Array.ConvertAll(tracked, each => each.Track.Drift);
        if (drifts.Where(drift => drifts.Count(other => Vector2.Distance(drift, other) < Apart / 4) >= least).OrderBy(drift => drift.Length()).Take(1).ToArray() is not [Vector2 ground])
        {
            return null;
        }

        bool Flows(Track track) => Vector2.Distance(track.Drift, ground) > Apart;
        return tracked.Count(each => Flows(each.Track)) < least ? null : Plane.From(founder.Levels[1].Width / 4, founder.Levels[1].Height / 4, (x, y) =>
            tracked.Sum(each => (Flows(each.Track) ? 1 : -1) / Math.Pow(Patch.Area + Math.Pow(each.Patch.X - (4 * x) - 1.5, 2) + Math.Pow(each.Patch.Y - (4 * y) - 1.5, 2), 3)) > 0 ? 1 : 0);
    }

    private static Vector2 Median(IEnumerable<Vector2> all) => new(Quantile.Median([.. all.Select(each => each.X)]), Quantile.Median([.. all.Select(each => each.Y)]));

    /// <summary>On the sensor. Null if the patch is lost in any frame.</summary>
    private static Track? Follow(Patch patch, (Plane[] Pyramid, Homography Map)[] frames)
    {
        var places = new Vector2[frames.Length];
        for (int i = 0; i < frames.Length; i++)
        {
            if (patch.Search(frames[i].Pyramid[1], patch.X, patch.Y, Radius) is not { Correlation: >= LeastCorrelation } match)
            {
                return null;
            }

            (double x, double y) = ContrastPyramid.AtLevel(frames[i].Map, 1).Apply(match.X, match.Y);
            places[i] = new((float)x, (float)y);
        }

        return Track.Of(places);
    }
}

using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>A frame's place in a film: so far from one keyframe to the next.</summary>
internal sealed record Moment(Keyframe Before, Keyframe After, float Share);

/// <summary>Reads ahead of a film for its keyframes, and holds only those around the present frame.</summary>
internal static class Keyframes
{
    /// <summary>Of the film, from one keyframe to the next. Light that changes faster is seen as flicker.</summary>
    private const double Seconds = 2.2;

    /// <summary>Stretches between keyframes: a short film has so many all the same, so that its seasons still change.</summary>
    private const int FewestStretches = 4;

    /// <summary>In each stretch: the fewest frames that it has, and the most that are read.</summary>
    private const int FewestFrames = 4, MostFrames = 56;

    /// <summary>One for each of <paramref name="count"/> frames, or null where no frame nearby can be read.</summary>
    /// <param name="load">Gives null for a frame that cannot be read.</param>
    public static IEnumerable<Moment?> Along(int count, double filmSeconds, Func<int, Raster?> load)
    {
        int stretches = Math.Clamp(Math.Max((int)Math.Round(filmSeconds / Seconds), FewestStretches), 1, Math.Max(count / FewestFrames, 1));
        double length = (double)count / stretches;
        IEnumerable<int> Stretch(int number) => Enumerable.Range((int)(number * length), (number + 1 == stretches ? count : (int)((number + 1) * length)) - (int)(number * length));
        float Share(int frame, int stretch) => (float)Math.Clamp(((frame + 0.5) / length) - stretch, 0, 1);

        // A frame counts towards the keyframes before and after it, by how near it is to each.
        Keyframe.Sum open = new();
        Keyframe? Close(int stretch)
        {
            (Keyframe.Sum closing, open) = (open, new());
            int[] frames = stretch < stretches ? [.. Stretch(stretch)] : [];
            foreach ((int frame, Raster picture, Cells cells) in Read(frames.EvenlySpread(MostFrames), load))
            {
                using (picture)
                {
                    closing.Add(picture, cells, 1 - Share(frame, stretch));
                    open.Add(picture, cells, Share(frame, stretch));
                }
            }

            return closing.Finish();
        }

        Keyframe? after = Close(0);
        for (int stretch = 0; stretch < stretches; stretch++)
        {
            (Keyframe? before, after) = (after, Close(stretch + 1));
            foreach (int frame in Stretch(stretch))
            {
                yield return (before ?? after) is { } either ? new(either, after ?? either, Share(frame, stretch)) : null;
            }
        }
    }

    /// <summary>Of frames that count alike.</summary>
    public static Keyframe? Of(IEnumerable<int> frames, Func<int, Raster?> load)
    {
        var sum = new Keyframe.Sum();
        foreach ((_, Raster picture, Cells cells) in Read(frames, load))
        {
            using (picture)
            {
                sum.Add(picture, cells, 1);
            }
        }

        return sum.Finish();
    }

    private static IEnumerable<(int Frame, Raster Picture, Cells Cells)> Read(IEnumerable<int> frames, Func<int, Raster?> load) => frames
        .InParallel(Timelapse.FramesAtOnce, Cores.All, frame => load(frame) is { } picture ? new[] { (frame, picture, Cells.Of(picture)) } : [])
        .SelectMany(read => read);
}

using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Where consecutive frames of a view are cut into subsequences. A median needs shadows that move, so a
/// subsequence spans whole days; it must follow the seasons, so it does not span many weeks.
/// </summary>
internal static class CutRule
{
    /// <summary>A subsequence is held in memory while it is cut; at a frame a second this many still span hours.</summary>
    public const int MostFrames = 20_000;

    /// <summary>A reflectance costs about as much as relighting 30 frames, which is then a sixth of the work at most.</summary>
    private const int FullFrames = 150;

    /// <summary>Without times the interval is unknown, and may be short.</summary>
    private const int FullUndatedFrames = 300;

    /// <summary>Enough for a good median where frames are sparse.</summary>
    private const int SeasonFrames = 20;

    /// <summary>Enough for a fair median, which beats one across a long gap or a snowfall.</summary>
    private const int FewestAlone = 12;

    /// <summary>The sun moves 45 degrees meanwhile; less leaves shadows in the reflectance.</summary>
    private static readonly TimeSpan ShadowsMove = TimeSpan.FromHours(3);

    /// <summary>Leaves and snow come and go in about this time.</summary>
    private static readonly TimeSpan Season = TimeSpan.FromDays(42);

    /// <summary>The scene is seldom the same after a camera was down for so long.</summary>
    private static readonly TimeSpan LongGap = TimeSpan.FromDays(21);

    /// <summary>The index at which each subsequence ends. The last may move when more frames follow; the others will not.</summary>
    public static List<int> Ends(ViewFrame[] frames)
    {
        List<int> ends = [];
        int start = 0;
        foreach (int cameraEnd in Enumerable.Range(1, frames.Length).Where(i => i == frames.Length || frames[i].CameraChange is not null))
        {
            while (start < cameraEnd)
            {
                int stretchEnd = start + UnbrokenLength(frames.AsSpan(start..cameraEnd));
                while (start < stretchEnd)
                {
                    int length = FullLength(frames.AsSpan(start..stretchEnd));
                    bool tailStands = IsFull(frames.AsSpan((start + length)..stretchEnd), share: 0.5);
                    start = tailStands ? start + length : stretchEnd;
                    ends.Add(start);
                }
            }
        }

        return ends;
    }

    /// <summary>How many of the first frames make a full subsequence; all of them, if they do not.</summary>
    public static int FullLength(ReadOnlySpan<ViewFrame> frames)
    {
        for (int length = 1; length < frames.Length; length++)
        {
            if (length == MostFrames || (EndsDay(frames[length - 1], frames[length]) && IsFull(frames[..length], share: 1)))
            {
                return length;
            }
        }

        return frames.Length;
    }

    /// <summary>Whether the frames are enough for a fair median.</summary>
    public static bool CanStandAlone(ReadOnlySpan<ViewFrame> frames) =>
        frames.Length >= FewestAlone && (Span(frames) is TimeSpan span ? span >= ShadowsMove : frames.Length >= FullUndatedFrames / 2);

    /// <summary>Whether they are enough for a scene that no other frames show. Where frames are weeks apart, a poor median must do.</summary>
    public static bool CanShowScene(ReadOnlySpan<ViewFrame> frames) =>
        CanStandAlone(frames) || (frames.Length >= ReconstructWork.SmallestSample && Span(frames) >= Season);

    /// <summary>The frames up to the first long gap, change of scene or cut of an earlier run that has enough on both sides.</summary>
    private static int UnbrokenLength(ReadOnlySpan<ViewFrame> frames)
    {
        long? earlier = null;
        for (int length = 1; length < frames.Length; length++)
        {
            ViewFrame last = frames[length - 1], next = frames[length];
            ReadOnlySpan<ViewFrame> before = frames[..length], after = frames[length..];
            earlier = last.Subsequence ?? earlier;
            bool wasCut = next.Subsequence is not null && next.Subsequence != earlier && EndsDay(last, next);
            if ((CanStandAlone(before) && CanStandAlone(after) && next.Time - last.Time >= LongGap)
                || (CanShowScene(before) && CanShowScene(after) && SceneChange.Between(before, after))
                || (wasCut && IsFull(before, share: 0.5) && IsFull(after, share: 0.5)))
            {
                return length;
            }
        }

        return frames.Length;
    }

    private static bool EndsDay(ViewFrame last, ViewFrame next) => next.Time is null || next.Time.Value.Date != last.Time?.Date;

    private static bool IsFull(ReadOnlySpan<ViewFrame> frames, double share)
    {
        if (frames.IsEmpty || Span(frames) is not TimeSpan span)
        {
            return frames.Length >= share * FullUndatedFrames;
        }

        return frames.Length >= share * MostFrames
            || (frames.Length >= share * FullFrames && span >= ShadowsMove)
            || (frames.Length >= SeasonFrames && span >= share * Season);
    }

    private static TimeSpan? Span(ReadOnlySpan<ViewFrame> frames) => frames[^1].Time - frames[0].Time;
}

using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Seed;

/// <summary>Finds groups of frames that look alike, each around its medoid.</summary>
internal sealed class FrameGroups(int windowLength)
{
    /// <summary>Likeness that frames of one view have in any light, and frames of different views seldom.</summary>
    public const float Alike = 0.4f;

    /// <summary>Enough for the median to outvote shadows, and few enough to be quick.</summary>
    private const int LargestSample = 12;

    /// <summary>Of the likeness of the medoid's nearest frame. A frame much less alike is from beyond a knock, or damaged.</summary>
    private const float RelativeLikeness = 0.6f;

    private readonly float[]?[] likenesses = new float[windowLength][];

    /// <summary>The medoid, then frames spread evenly over the group's time, so that their shadows differ.</summary>
    public static WindowFrame[] Sample(WindowFrame[] group) => [group[0], .. Spread(group[1..], LargestSample - 1)];

    /// <summary>Frames from outside a small group, which alone may not vary enough to show its overlays.</summary>
    public static WindowFrame[] Unlike(WindowFrame[] group, WindowFrame[] frames) => group.Length >= LargestSample
        ? []
        : [.. Spread([.. frames.Except(group).Where(frame => frame.Size == group[0].Size && frame.Failure is null)], LargestSample / 2)];

    /// <summary>A group for each frame, those that most frames agree with first. Its medoid leads; the rest are in time order.</summary>
    public IEnumerable<WindowFrame[]> Among(WindowFrame[] frames) =>
        frames.OrderByDescending(frame => Density(frame, frames)).Select(medoid => Around(medoid, frames));

    public static IEnumerable<WindowFrame> Spread(WindowFrame[] frames, int most)
    {
        int count = Math.Min(frames.Length, most);
        return Enumerable.Range(0, count).Select(i => frames[((2 * i) + 1) * frames.Length / (2 * count)]);
    }

    /// <summary>Only frames of its own size count for a medoid, so that a view gets its usual resolution.</summary>
    [MethodImpl(Lanes.Kernel)]
    private float Density(WindowFrame frame, WindowFrame[] frames)
    {
        float density = 0;
        foreach (WindowFrame other in frames)
        {
            density += other.Size == frame.Size ? Math.Max(Likeness(frame, other) - Alike, 0) : 0;
        }

        // Every frame is wholly like itself, but for rounding; among loners the earliest goes first.
        return MathF.Round(density, 3);
    }

    private WindowFrame[] Around(WindowFrame medoid, WindowFrame[] frames)
    {
        float nearest = frames.Max(other => other == medoid ? 0 : Likeness(medoid, other)), least = Math.Max(Alike, RelativeLikeness * nearest);
        return [medoid, .. frames.Where(other => other != medoid && Likeness(medoid, other) >= least)];
    }

    private float Likeness(WindowFrame first, WindowFrame second)
    {
        (first, second) = first.Index >= second.Index ? (first, second) : (second, first);
        ref float known = ref (likenesses[first.Index] ??= new float[first.Index + 1])[second.Index];
        return known != 0 ? known : known = first.Descriptor.Likeness(second.Descriptor);
    }
}

using Evenlight.Algorithms.Survey;

namespace Evenlight.Seed;

/// <summary>
/// Finds the frames whose orientation tag is wrong, as when a camera that points up or down takes a tremor for a turn. Such a frame's
/// sensor saw the same as in the frames with the usual tag. A camera that was really turned saw something else.
/// </summary>
internal static class WrongTurns
{
    /// <summary>Enough to hold the scene in every light.</summary>
    private const int MostCompared = 32;

    public static HashSet<WindowFrame> In(IReadOnlyList<WindowFrame> window)
    {
        static Descriptor AsStored(WindowFrame frame) => frame.Stored is { } stored ? new(stored.DescriptorCodes) : frame.Descriptor;

        List<WindowFrame>[] byTag = [.. window.GroupBy(frame => frame.Stored?.Orientation ?? 1).OrderByDescending(tag => tag.Count()).ThenBy(tag => tag.Key).Select(tag => tag.ToList())];
        if (byTag.Length < 2)
        {
            return [];
        }

        Descriptor[] usual = [.. FrameGroups.Spread([.. byTag[0]], MostCompared).Select(AsStored)];
        return [.. byTag[1..].SelectMany(frames => frames).Where(frame => usual.Max(AsStored(frame).Likeness) >= ViewLinks.SameScene)];
    }
}

using System.Collections.Immutable;

namespace Evenlight.Algorithms.Judging;

/// <summary>The stable codes for skipping a frame that decodes well. <c>--keep</c> takes any of them back.</summary>
internal static class SkipReason
{
    public const string Night = "night";
    public const string Whiteout = "whiteout";
    public const string Offline = "offline";
    public const string Torn = "torn";
    public const string Frozen = "frozen";
    public const string Infrared = "infrared";
    public const string Unplaced = "unplaced";

    public static ImmutableArray<string> All { get; } = [Night, Whiteout, Offline, Torn, Frozen, Infrared, Unplaced];
}

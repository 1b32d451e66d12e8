namespace Evenlight.Seed;

/// <summary>The stable codes of a failed frame: the stage in which its task failed every try.</summary>
internal static class FailureReason
{
    /// <summary>Reading, surveying or registering.</summary>
    public const string Placing = "placing";

    public const string Reconstructing = "reconstructing";
    public const string Relighting = "relighting";
}

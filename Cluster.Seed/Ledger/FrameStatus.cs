namespace Evenlight.Seed;

/// <summary>The values of a frame's <c>status</c>. Ok, skipped and failed are final, and appear in frames.csv.</summary>
internal static class FrameStatus
{
    /// <summary>Found by the scan, and not yet judged.</summary>
    public const string New = "new";

    /// <summary>Given a view and a pose, and waiting for its products.</summary>
    public const string Placed = "placed";

    public const string Ok = "ok";
    public const string Skipped = "skipped";
    public const string Failed = "failed";

    /// <summary>Its original is gone, and its pictures are set aside. It is in no table or count but that of <see cref="OutputNames.Retired"/>.</summary>
    public const string Retired = "retired";
}

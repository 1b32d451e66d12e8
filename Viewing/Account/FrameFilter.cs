namespace Evenlight.Viewing;

/// <summary>Which frames a request is about. A part that is absent admits all.</summary>
/// <param name="From">The first day, in days since 1970.</param>
/// <param name="To">The last day.</param>
internal sealed record FrameFilter(int? View = null, string? Status = null, string? Reason = null, long? From = null, long? To = null)
{
    public static readonly FrameFilter All = new();

    public bool Admits(in IndexedFrame frame) =>
        (View is not int view || frame.View == view)
        && (Status is null || frame.Status == Status)
        && (Reason is null || frame.Reason == Reason)
        && (From is not long from || (frame.HasTime && frame.Time >= from * TimeSpan.MillisecondsPerDay))
        && (To is not long to || (frame.HasTime && frame.Time < (to + 1) * TimeSpan.MillisecondsPerDay));
}

using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A frame of a view, with what cutting and sampling need to know of it.</summary>
/// <param name="Agreement">With its view's median reference, from 0 to 1: high where there are few shadows.</param>
/// <param name="CameraChange">In words, if a new camera is known to begin with it.</param>
/// <param name="Subsequence">The one that it was in until now, if any.</param>
/// <param name="Fade">Its fade there.</param>
/// <param name="IsGone">Whether its original has left the archive.</param>
internal sealed record ViewFrame(
    long Id,
    long Position,
    DateTime? Time,
    FrameTraits Traits,
    float Agreement,
    float Sharpness,
    float Noise,
    string? CameraChange,
    long? Subsequence,
    float? Fade,
    SunPosition? Sun = null,
    bool IsGone = false);

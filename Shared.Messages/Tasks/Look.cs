using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>A fixed change that every clean frame of one camera in one view gets last.</summary>
/// <param name="Colour">An affine map of RGB: three rows of four.</param>
/// <param name="Exponent">The power to which each channel is raised before that map.</param>
/// <param name="Encoded">Whether both act on sRGB-encoded values, not on linear light.</param>
/// <param name="BlurSigma">In canvas pixels; below zero sharpens.</param>
[MemoryPackable]
internal sealed partial record Look(ImmutableArray<float> Colour, float Exponent, bool Encoded, float BlurSigma)
{
    public static Look Neutral { get; } = new([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0], 1, false, 0);
}

/// <summary>Find a camera's look: by white balance for a view's first camera, and by matching its forerunner for a later one.</summary>
[MemoryPackable]
internal sealed partial record LookWork(BackdropFiles Own, string? BalanceMethod, BackdropFiles? Forerunner, Look? ForerunnerLook) : Work
{
    public override Stage Stage() => Messages.Stage.Look;

    public override IEnumerable<FrameRef> Subjects() => [];

    public override IEnumerable<FileRef> Inputs() => new[] { Own.Reflectance, Own.Statistics, Forerunner?.Reflectance, Forerunner?.Statistics }.OfType<FileRef>();
}

[MemoryPackable]
internal sealed partial record LookResult(Look Look) : WorkResult;

namespace Evenlight.Algorithms;

/// <summary>Where a source picture of a given size lies on a canvas.</summary>
internal readonly record struct Placing(int SourceWidth, int SourceHeight, Homography SourceToCanvas);

namespace Evenlight.Algorithms;

/// <summary>A frame of a sample at low resolution.</summary>
/// <param name="Seen">1 where the frame shows the scene, and 0 elsewhere.</param>
internal sealed record SampleCells(Opponent Logs, Plane Seen)
{
    /// <summary>Enough cells for a median within half a percent of light.</summary>
    public const int ProbeCells = 1500;

    /// <summary>The frame's lights against a picture of the scene, within a region.</summary>
    public LightFit Lights(Opponent scene, Plane region) => LightFit.Of(Probe.Of(Logs, scene, region, ProbeCells));
}

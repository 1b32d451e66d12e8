namespace Evenlight.Algorithms;

/// <summary>A frame of a sample at low resolution.</summary>
/// <param name="Seen">1 where the frame shows the scene, and 0 elsewhere.</param>
/// <param name="Counts">1 where what it shows is to go into the reflectance.</param>
internal sealed record SampleCells(Opponent Logs, Plane Seen, Plane Counts)
{
    /// <summary>Enough cells for a median within half a percent of light.</summary>
    public const int ProbeCells = 1500;

    /// <summary>The frame's lights against a picture of the scene, within a region.</summary>
    public LightFit Lights(Opponent scene, Plane region) => LightFit.Of(Probe.Of(Logs, scene, region, ProbeCells));
}

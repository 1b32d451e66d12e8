using System.Numerics;

namespace Evenlight.Algorithms;

/// <summary>The light on one frame. Its planes are on the backdrop's grid, and live as long as the workspace that lent them.</summary>
/// <param name="Gain">The log gain that turns the reflectance's light into the frame's.</param>
/// <param name="Substitute">
/// The share of the full-resolution difference from the reflectance that is light as well: along a shadow's edge,
/// and where the frame is too dark or too bright to show the surface. There the reflectance stands in for the frame.
/// </param>
/// <param name="Shadow">The share of the sun that is hidden; over a half is cast shadow.</param>
/// <param name="Sky">The one log gain of the sky.</param>
internal sealed record Illumination(LightFit Lights, Opponent Gain, Plane Substitute, Plane Shadow, Vector3 Sky)
{
    public float ShadowShare()
    {
        Vector<int> count = default;
        int i = 0;
        for (; i + Lanes.Count <= Shadow.Area; i += Lanes.Count)
        {
            count -= Vector.GreaterThan(Shadow.At(i), Lanes.All(0.5f));
        }

        return (float)(Vector.Sum(count) + Shadow.Data[i..Shadow.Area].Count(hidden => hidden > 0.5f)) / Shadow.Area;
    }
}

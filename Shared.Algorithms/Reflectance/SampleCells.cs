using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>A frame of a sample at low resolution.</summary>
/// <param name="Seen">1 where the frame shows the scene, and 0 elsewhere.</param>
/// <param name="Counts">1 where what it shows is to go into the reflectance.</param>
internal sealed record SampleCells(Opponent Logs, Plane Seen, Plane Counts)
{
    /// <summary>Enough cells for a median within half a percent of light.</summary>
    public const int ProbeCells = 1500;

    /// <summary>In log light: a weaker edge says little about a frame's contrast, and a stronger one no more.</summary>
    private const float PlainEdge = 0.3f;

    /// <summary>The frame's lights against a picture of the scene, within a region.</summary>
    public LightFit Lights(Opponent scene, Plane region) => LightFit.Of(Probe.Of(Logs, scene, region, ProbeCells));

    /// <summary>The share of the usual contrast that the whole frame shows, from a fifth to 1: less in fog and against the sun.</summary>
    public float Contrast(Plane typical) => Math.Clamp(Clarity(typical), 0.2f, 1);

    /// <summary>The slope of the regression of the frame's edges on those of the scene. Shadows add edges of their own, which do not raise it.</summary>
    [MethodImpl(Kernel)]
    public float Clarity(Plane typical)
    {
        (Plane frame, Plane seen) = (Logs.Brightness, Seen);
        Vector<float> shared = default, own = All(1e-6f);
        for (int i = 0; i + 2 + Count <= frame.Area; i += 3 * Count)
        {
            Vector<float> edge = typical.At(i + 2) - typical.At(i);
            Vector<float> weight = seen.At(i) * seen.At(i + 2) * edge / MulAdd(edge, edge, All(PlainEdge * PlainEdge));
            shared = MulAdd(weight, frame.At(i + 2) - frame.At(i), shared);
            own = MulAdd(weight, edge, own);
        }

        return Vector.Sum(shared) / Vector.Sum(own);
    }
}

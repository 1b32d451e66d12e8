using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>What the picture shows across one place on a shadow's outline. Lengths are in pixels.</summary>
/// <param name="Normal">The unit vector towards the light.</param>
/// <param name="Piece">The connected piece of the mask that it bounds.</param>
/// <param name="Inner">How far the penumbra reaches into the mask.</param>
/// <param name="Outer">How far it reaches outside.</param>
/// <param name="Step">Log RGB beyond the penumbra minus log RGB within it.</param>
/// <param name="Softness">The step in brightness over its steepest slope.</param>
/// <param name="TextureChange">The log of the ratio of fine contrast outside to that inside. Light alone leaves it near 0.</param>
internal readonly record struct BorderPoint(
    Vector2 Position, Vector2 Normal, int Piece, float Inner, float Outer, Vector3 Step, float Softness, float TextureChange)
{
    /// <summary>From 0 to 1: how surely the light alone changes here, and not the surface.</summary>
    public float Trust { get; init; }

    /// <summary>False where the step is so far from the gain that the surface must change too.</summary>
    public bool IsLight => Trust >= 0.1f;

    public float Width => Inner + Outer;

    /// <summary>The log gain of the whole piece.</summary>
    public Vector3 Gain { get; init; }
}

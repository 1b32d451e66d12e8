using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Judges a step in log colour between two nearby places: one surface in one light, or one surface in two?</summary>
/// <param name="degrees">The camera's invariant angle.</param>
internal sealed class ShadeModel(double degrees)
{
    /// <summary>Log brightness. A weaker shadow cannot be told from shading and stains.</summary>
    private const float LeastStrength = 0.35f;

    private readonly Vector3 warm = LogChromaticity.WarmAxis(degrees);
    private readonly Vector3 invariant = LogChromaticity.InvariantAxis(degrees);

    /// <summary>How much one surface in one light varies, as (log brightness, warmth, invariant).</summary>
    public static Vector3 SurfaceSpread => new(0.22f, 0.08f, 0.06f);

    /// <summary>How much the step across a faint shadow's border varies.</summary>
    private static Vector3 StepNoise => new(0.12f, 0.06f, 0.05f);

    /// <summary>How much more it varies for each unit of strength.</summary>
    private static Vector3 Unevenness => new(0.14f, 0.04f, 0.025f);

    /// <summary>From 0 to 1: how well a step, in the axes of <see cref="ToAxes"/>, fits one surface in one light.</summary>
    public static float Sameness(Vector3 step) => Bell(step / SurfaceSpread);

    /// <summary>From 0 to 1: how well a step fits one surface leaving a shadow of this gain. Deeper shadows are less even.</summary>
    public static float Fit(Vector3 step, Vector3 gain) => Bell((step - gain) / (StepNoise + (gain.X * Unevenness)));

    /// <summary>The nearest gain that two real lights could have: the direct one is not much bluer than the ambient, nor far off Planckian.</summary>
    public static Vector3 Constrain(Vector3 gain)
    {
        float strength = MathF.Max(gain.X, LeastStrength);
        return Vector3.Clamp(gain, strength * new Vector3(1, -0.1f, -0.07f), strength * new Vector3(1, 0.45f, 0.07f));
    }

    /// <summary>Whether light could cause a step. Far more lenient than <see cref="Constrain"/>: steps are noisy, and cameras boost colour.</summary>
    public static bool IsPossible(Vector3 step) => step.Y > -0.25f * step.X && step.Y < 0.9f * step.X && MathF.Abs(step.Z) < 0.25f * step.X;

    /// <summary>Log RGB as (log brightness, warmth, invariant).</summary>
    public Vector3 ToAxes(Vector3 log) => new(log.Mean(), Vector3.Dot(log, warm), Vector3.Dot(log, invariant));

    public Vector3 ToLog(Vector3 axes) => new Vector3(axes.X) + (axes.Y * warm) + (axes.Z * invariant);

    private static float Bell(Vector3 deviations) => MathF.Exp(-0.5f * MathF.Min(deviations.LengthSquared(), 60));
}

using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The one gain that lifts a connected shadow (Fredembach 2006, section 5.7).</summary>
/// <remarks>
/// Steps that no light could cause are dropped. Of the rest the thesis averages the hundredth that fit best; this takes their mode,
/// which rests on more of the border. Unlike the thesis it allows lights of one colour, as indoors.
/// </remarks>
internal static class ConstrainedConstant
{
    /// <summary>At most this many steps are tried as the mode.</summary>
    private const int Candidates = 64;

    /// <summary>With a smaller share of possible steps the light is unusual, or the colours clipped: then any brightening counts.</summary>
    private const float LeastShare = 0.1f;

    /// <summary>The points of one piece, each with the piece's gain and with how well it agrees.</summary>
    /// <param name="expected">The gain of the picture's shadows in the model's axes, if a detector has found one.</param>
    public static BorderPoint[] Fit(BorderPoint[] points, ShadeModel model, Vector3? expected)
    {
        Vector3[] steps = [.. points.Select(point => model.ToAxes(point.Step))];
        Vector3[] possible = [.. steps.Where(ShadeModel.IsPossible)];
        if (possible.Length < LeastShare * steps.Length)
        {
            possible = [.. steps.Where(step => step.X > 0)];
        }

        if (possible.Length == 0)
        {
            return points;
        }

        Vector3 gain = expected ?? possible.Where((_, i) => i % ((possible.Length / Candidates) + 1) == 0)
            .MaxBy(candidate => possible.Sum(step => ShadeModel.Fit(step, candidate)));
        for (int round = 0; round < 3; round++)
        {
            Vector4 sum = possible.Aggregate(Vector4.Zero, (total, step) => total + (new Vector4(step, 1) * ShadeModel.Fit(step, gain)));
            gain = sum.AsVector3() / sum.W;
        }

        // An edge much sharper than the shadow's others is an object's, whatever its step.
        float[] fits = Array.ConvertAll(steps, step => ShadeModel.Fit(step, gain));
        float softness = points.Zip(fits, (point, fit) => point.Softness * fit).Sum() / fits.Sum();
        return
        [
            .. points.Zip(fits, (point, fit) => point with
            {
                Gain = model.ToLog(gain),
                Trust = fit * Math.Clamp((4 * point.Softness / softness) - 1.6f, 0, 1),
            }),
        ];
    }
}

using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The one step in colour that the border between two lights shows wherever it crosses a surface.</summary>
/// <param name="Log">Log RGB under one light less that under the other; zero if unknown.</param>
internal readonly record struct LightStep(Vector3 Log)
{
    /// <summary>Log units within which two steps are always the same.</summary>
    private const float Tolerance = 0.1f;

    /// <summary>Shares of a step's own colour and brightness by which it varies from one surface to the next.</summary>
    private const float ColourSpread = 0.25f, BrightnessSpread = 0.35f;

    /// <summary>Log units. A smaller step cannot be told from texture.</summary>
    private const float LeastLength = 0.3f;

    /// <summary>The cosine within which a step's colour must point the way that the two lights differ.</summary>
    private const float LeastCosine = 0.8f;

    /// <summary>The lights that discriminate best may differ less in colour than the true ones, but not this many times less.</summary>
    private const float MostExcess = 3;

    private const int MostTried = 200;

    /// <summary>The commonest step that the two lights could cause, among the borders between them and, counting less, all others.</summary>
    public static LightStep Find(RegionBorder[] all, RegionBorder[] between, CandidateLight first, CandidateLight second)
    {
        Vector3 expected = Colour(Vector3.Log(first.White / second.White));
        bool IsPlausible(Vector3 step) => step.Length() > LeastLength
            && Colour(step).Length() < MostExcess * expected.Length()
            && Vector3.Dot(Colour(step), Vector3.Normalize(expected)) > MathF.Max(Tolerance, LeastCosine * Colour(step).Length());

        RegionBorder[] plausible =
        [
            .. all.Concat(all.Select(border => border.Reversed()))
                .Select(border => border with { Strength = border.Strength / 4 })
                .Concat(between)
                .Where(border => IsPlausible(border.Step))
                .OrderByDescending(border => border.Strength),
        ];
        return plausible.Take(MostTried).Select(border => new LightStep(border.Step)).DefaultIfEmpty().MaxBy(step => step.Share(plausible));
    }

    /// <summary>From 0 to 1, how like this step a border's is.</summary>
    public float Match(Vector3 step)
    {
        float colour = Colour(step - Log).Length() / MathF.Max(Tolerance, ColourSpread * Colour(Log).Length());
        float brightness = (step - Log).Mean() / MathF.Max(Tolerance, BrightnessSpread * MathF.Abs(Log.Mean()));
        return Log == Vector3.Zero ? 0 : MathF.Max(0, 1 - (colour * colour) - (brightness * brightness));
    }

    /// <summary>The share of the borders that shows this step, leaving out the best, which any step has that was taken from them.</summary>
    public float Share(RegionBorder[] borders)
    {
        float matching = 0, best = 0, all = float.Epsilon;
        foreach (RegionBorder border in borders)
        {
            float match = border.Strength * Match(border.Step);
            (matching, best, all) = (matching + match, MathF.Max(best, match), all + border.Strength);
        }

        return (matching - best) / all;
    }

    private static Vector3 Colour(Vector3 log) => log - new Vector3(log.Mean());
}

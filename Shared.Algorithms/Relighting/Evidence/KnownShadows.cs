using System.Numerics;
using System.Numerics.Tensors;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>The shadows that a frame's twin through a chromagenic filter shows.</summary>
/// <param name="Shadow">On the backdrop's grid: from 0 in sun to 1 in shade.</param>
/// <param name="ShadeOverSun">Per channel, in linear light.</param>
internal sealed record PairShadows(Plane Shadow, Vector3 ShadeOverSun, bool HasTwoLights);

/// <summary>The illumination of a frame whose shadows another method has found. The reflectance only evens its exposure and colour.</summary>
internal static class KnownShadows
{
    private const int ProbeCells = 4000;

    public static Illumination Of(Comparison frame, Backdrop backdrop, PairShadows pair, Workspace workspace)
    {
        LogImage shading = LogImage.From(c => pair.Shadow.Map(hidden => MathF.Log(1 + (Math.Clamp(hidden, 0, 1) * (pair.ShadeOverSun[c] - 1)))));
        return Of(frame, backdrop, shading, pair, "chromagenic", workspace);
    }

    /// <summary>Finds the shadows from the frame alone.</summary>
    public static Illumination FromSingleFrame(Comparison frame, Backdrop backdrop, Cores cores, Workspace workspace)
    {
        LogImage logs = LogImage.From(c => frame.Source.Channel(c, workspace));
        DeshadowResult found = Deshadow.Remove(logs.ToLinear(floor: 0), new DeshadowOptions(), cores);
        LogImage shading = LogImage.From(c => logs[c].Combine(found.Clean[c], (own, clean) => own - MathF.Log(MathF.Max(clean, 1e-4f))));
        return Of(frame, backdrop, shading, new(found.Mask, Vector3.One / found.Gain, HasTwoLights: true), "single-frame", workspace);
    }

    private static Illumination Of(Comparison frame, Backdrop backdrop, LogImage shading, PairShadows known, string method, Workspace workspace)
    {
        Opponent light = Opponent.Take(shading);
        Plane sunlit = frame.Ground.Combine(known.Shadow, (ground, hidden) => ground * (1 - hidden)), everywhere = workspace.PlaneOf(sunlit, _ => Lanes.All(1));

        // Only the brightness: the exposure has already done all that is safe for the colour.
        float overExposure = ColourVectors.Median(Probe.Of(frame.Graded, backdrop.Scene.Logs, sunlit, ProbeCells)).X;
        TensorPrimitives.Add(light.Brightness.Pixels, overExposure, light.Brightness.Pixels);
        Vector3 sun = frame.Excess + new Vector3(overExposure, 0, 0);
        return new(light, everywhere, everywhere, method)
        {
            Confirmed = frame.Ground,
            Vouched = everywhere,
            Shadows = new(new(sun, sun + Opponent.FromRgb(Vector3.Log(known.ShadeOverSun))), known.Shadow),
        };
    }
}

using System.Numerics;
using System.Numerics.Tensors;

namespace Evenlight.Algorithms;

/// <summary>The illumination of a frame whose shadows another method has found. The reflectance only evens its exposure and colour.</summary>
internal static class KnownShadows
{
    private const int ProbeCells = 4000;

    /// <param name="shadow">On the backdrop's grid: from 0 in sun to 1 in shade.</param>
    /// <param name="shadeOverSun">Per channel, in linear light.</param>
    public static Illumination Of(CanvasFrame frame, Backdrop backdrop, Plane shadow, Vector3 shadeOverSun, Workspace workspace)
    {
        LogImage shading = LogImage.From(c => shadow.Map(hidden => MathF.Log(1 + (Math.Clamp(hidden, 0, 1) * (shadeOverSun[c] - 1)))));
        return Of(frame, backdrop, shading, shadow, shadeOverSun, workspace);
    }

    /// <summary>Finds the shadows from the frame alone.</summary>
    public static Illumination FromSingleFrame(CanvasFrame frame, Backdrop backdrop, Cores cores, Workspace workspace)
    {
        LogImage logs = backdrop.Grid.Logs(frame, workspace);
        DeshadowResult found = Deshadow.Remove(logs.ToLinear(floor: 0), new DeshadowOptions(), cores);
        LogImage shading = LogImage.From(c => logs[c].Combine(found.Clean[c], (own, clean) => own - MathF.Log(MathF.Max(clean, 1e-4f))));
        return Of(frame, backdrop, shading, found.Mask, Vector3.One / found.Gain, workspace);
    }

    private static Illumination Of(CanvasFrame frame, Backdrop backdrop, LogImage shading, Plane shadow, Vector3 shadeOverSun, Workspace workspace)
    {
        Comparison comparison = backdrop.Compare(frame, workspace);
        Opponent light = Opponent.Take(shading);
        Plane sunlit = comparison.Ground.Combine(shadow, (ground, hidden) => ground * (1 - hidden));

        // Only the brightness: the grade has already done all that is safe for the colour.
        float overGrade = ColourVectors.Median(Probe.Of(comparison.Graded, backdrop.Logs, sunlit, ProbeCells)).X;
        TensorPrimitives.Add(light.Brightness.Pixels, overGrade, light.Brightness.Pixels);
        LightDetection.Confine(light, comparison, backdrop);
        Vector3 sun = comparison.Grade.Excess + new Vector3(overGrade, 0, 0);
        var shadows = new CastShadows(new(sun, sun + Opponent.FromRgb(Vector3.Log(shadeOverSun))), shadow);
        return new(comparison, light, new(shadow.Width, shadow.Height), new(shadow.Width, shadow.Height), shadows);
    }
}

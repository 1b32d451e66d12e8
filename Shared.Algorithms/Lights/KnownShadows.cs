using System.Numerics;
using System.Numerics.Tensors;

namespace Evenlight.Algorithms;

/// <summary>The illumination of a frame whose shadows another method has found. The reflectance only evens its exposure and colour.</summary>
internal static class KnownShadows
{
    private const int ProbeCells = 4000;

    /// <param name="shadow">On the backdrop's grid: from 0 in sun to 1 in shade.</param>
    /// <param name="shadeOverSun">Per channel, in linear light.</param>
    public static Illumination Of(CanvasFrame frame, Backdrop backdrop, Plane shadow, Vector3 shadeOverSun, Workspace workspace) =>
        Of(frame, backdrop, LogImage.From(c => shadow.Map(hidden => MathF.Log(1 + (Math.Clamp(hidden, 0, 1) * (shadeOverSun[c] - 1))))), shadow, shadeOverSun, workspace);

    /// <summary>Finds the shadows from the frame alone.</summary>
    /// <param name="invariantAngle">In degrees, if it is known for the camera.</param>
    public static Illumination FromSingleFrame(CanvasFrame frame, Backdrop backdrop, double? invariantAngle, Cores cores, Workspace workspace)
    {
        LogImage logs = backdrop.Grid.Logs(frame, workspace);
        DeshadowResult found = Deshadow.Remove(logs.ToLinear(floor: 0), new DeshadowOptions { Angle = invariantAngle }, cores);
        for (int c = 0; c < 3; c++)
        {
            Span<float> own = logs[c].Pixels, clean = found.Clean[c].Pixels;
            for (int i = 0; i < own.Length; i++)
            {
                own[i] -= MathF.Log(MathF.Max(clean[i], 1e-4f));
            }
        }

        return Of(frame, backdrop, logs, found.Mask, Vector3.One / found.Gain, workspace);
    }

    private static Illumination Of(CanvasFrame frame, Backdrop backdrop, LogImage shading, Plane shadow, Vector3 shadeOverSun, Workspace workspace)
    {
        var difference = new FrameDifference(frame, backdrop, workspace);
        Opponent gain = Opponent.Take(shading);
        Vector3 sun = Probe.Median(Probe.Of(difference.Logs, gain, difference.Ground, ProbeCells));
        for (int axis = 0; axis < 3; axis++)
        {
            TensorPrimitives.Add(gain[axis].Pixels, sun[axis], gain[axis].Pixels);
        }

        var lights = new LightFit(sun, sun + Opponent.FromRgb(Vector3.Log(shadeOverSun)));
        return new(lights, gain, new Plane(shadow.Width, shadow.Height), shadow, difference.SkyLight);
    }
}

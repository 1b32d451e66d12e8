using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Gathers the evidence on a frame's light. In logs a frame is its reflectance plus its light plus whatever has changed in the scene
/// (Weiss 2001 has the first two), so the light is L = t·D + (1 − t)·g: the difference D as far as the network's trust t goes, and
/// its smooth guess g elsewhere. Look-alikes add to that, and the chromagenic fit limits it.
/// </summary>
internal static class LightDetection
{
    /// <summary>Cells to a block over which trust is averaged, and the means from which a scene begins to be the usual one and wholly is.</summary>
    private const int ProofStep = 8;
    private const float NoTrust = 0.03f, SomeTrust = 0.3f;

    /// <summary>The trusts from which the fine layer sets in, and is whole.</summary>
    private const float Doubtful = 0.3f, Sure = 0.8f;

    /// <summary>The turnovers between which the light comes to be capped, and the cap in log light above the light around.</summary>
    private const float Settled = 0.08f, Unsettled = 0.25f, Brighter = 0.05f;

    public static Illumination Of(CanvasFrame pixels, Comparison frame, Backdrop backdrop, RelightOptions options, Cores cores, Workspace workspace)
    {
        if (options.IsSingleFrame)
        {
            return options.Twin is { HasTwoLights: true } pair
                ? KnownShadows.Of(frame, backdrop, pair, workspace)
                : KnownShadows.FromSingleFrame(frame, backdrop, cores, workspace);
        }

        Illumination light = ByReflectance(pixels, frame, backdrop, options, workspace);
        return options.Twin is { } twin ? FixedShadows.AddTo(light, frame, backdrop, twin) : light;
    }

    private static Illumination ByReflectance(CanvasFrame pixels, Comparison frame, Backdrop backdrop, RelightOptions options, Workspace workspace)
    {
        (Plane trust, Scenery scene) = (frame.Verdict.Trust, backdrop.Scene);
        options.Diagnostics?.Add("TRUST", trust);
        var light = new Illumination(frame.Verdict.Light(frame.Graded, scene.Logs, workspace), trust, Proof(trust, frame.Ground, workspace), "reflectance");
        backdrop.Unsettled?.Bridge(light.Light, frame);
        if (!options.KeepsShadows)
        {
            Plane confirmed = Confirmed(trust, frame.Seen, scene.Sky, workspace);
            light = light with { Confirmed = confirmed };
            FullSizeCheck.Apply(light, confirmed, pixels, frame, backdrop, options.Diagnostics);
            light = LookAlikes.Find(frame, backdrop, options.OtherDays)?.AddTo(light, confirmed, frame, backdrop, options.Diagnostics) ?? light;
            ChromagenicFit.Of(frame, scene).Limit(light.Light, confirmed, frame, scene, options.Diagnostics);
        }

        CapWhereUnsettled(light.Light.Brightness, backdrop.NearbyTurnover);
        WhiteOut.Spare(light.Light, frame, scene);
        return light;
    }

    [MethodImpl(Kernel)]
    private static Plane Proof(Plane trust, Plane ground, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane proof = Blur.Broad(trust, ProofStep, 1, workspace, times: ground), area = Blur.Broad(ground, ProofStep, 1, scratch);
        for (int i = 0; i < proof.Area; i += Count)
        {
            proof.Put(i, Max(Ramp(proof.At(i) / (area.At(i) + All(1e-3f)), NoTrust, SomeTrust), trust.At(i)));
        }

        return proof;
    }

    [MethodImpl(Kernel)]
    private static Plane Confirmed(Plane trust, Plane seen, Plane sky, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane sure = Blur.Box(trust, 1, workspace), nearSky = Morphology.Dilate(sky, 1, scratch);
        for (int i = 0; i < sure.Area; i += Count)
        {
            sure.Put(i, Ramp(sure.At(i), Doubtful, Sure) * seen.At(i) * (All(1) - nearSky.At(i)));
        }

        return sure;
    }

    /// <summary>In place. Where things come and go, a patch that is brighter than the reflectance is seldom sun, and often where a machine stood.</summary>
    [MethodImpl(Kernel)]
    private static void CapWhereUnsettled(Plane light, Plane often)
    {
        using var workspace = new Workspace();
        Plane around = Blur.Broad(light, 2 * ProofStep, 2, workspace);
        for (int i = 0; i < light.Area; i += Count)
        {
            light.Put(i, light.At(i) - (Max(light.At(i) - Max(around.At(i), default) - All(Brighter), default) * Ramp(often.At(i), Settled, Unsettled)));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// Locally normalised log contrast: a band-pass, divided by its own local strength. Texture comes out alike in sun,
/// shade and haze, and a shadow's edge counts for no more than a painted line. Values lie within about ±3.
/// </summary>
internal static class LocalContrast
{
    /// <summary>Pixels. Removes the aliased detail that would bias a sub-pixel shift.</summary>
    private const float Smoothing = 0.66f;

    /// <summary>Pixels. Light is taken to be even within this.</summary>
    private const int SurroundRadius = 2;

    private const int StrengthRadius = 3;

    /// <summary>In log codes: about one code in mid-grey. Fainter contrast is mostly noise, and is not raised.</summary>
    private const float Faint = 0.006f;

    [MethodImpl(Kernel)]
    public static void Of(Plane log, Plane contrast)
    {
        using var workspace = new Workspace();
        Plane around = workspace.PlaneLike(log);
        Blur.Gaussian(log, contrast, Smoothing);
        Blur.Box(contrast, around, SurroundRadius);
        for (int i = 0; i < log.Area; i += Count)
        {
            Vector<float> detail = contrast.At(i) - around.At(i);
            contrast.Put(i, detail);
            around.Put(i, detail * detail);
        }

        Blur.Box(around, around, StrengthRadius);
        for (int i = 0; i < log.Area; i += Count)
        {
            contrast.Put(i, contrast.At(i) / Vector.SquareRoot(around.At(i) + All(Faint * Faint)));
        }
    }
}

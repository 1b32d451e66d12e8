using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The colour Retinex test on Weiss's median gradients, as Grosse et al. (2009) combine the two. The median keeps the
/// shading that most lights share; that shading does not change hue, so only gradients that do are kept. Grey edges,
/// such as print, are told from creases by being the same under every light. Soft grey markings are lost.
/// </summary>
internal static class ColourRetinex
{
    /// <summary>Pixels over which the evidence is pooled, since one pixel's chromaticity is mostly noise.</summary>
    private const float Pooling = 1;

    /// <summary>Log units per pixel: a change of chromaticity by one per cent is more than bounced light causes.</summary>
    private const float HueEdge = 0.01f;

    /// <summary>Log units per pixel: a smaller step of brightness is shading, however steady it is.</summary>
    private const float GreyEdge = 0.05f;

    /// <summary>In median deviations over the lights, by which a grey edge must stand out; four are about 2.7 sigma.</summary>
    private const float Steadiness = 4;

    /// <summary>Zeroes, in place, the gradients along one axis that are not reflectance.</summary>
    /// <param name="scatter">How much the brightness gradient varies between the lights.</param>
    public static void KeepReflectance(LogImage gradient, Plane scatter)
    {
        LogImage pooled = LogImage.From(c => Blur.Gaussian(gradient[c], Pooling));
        Plane doubt = Blur.Gaussian(scatter, Pooling);
        for (int i = 0; i < doubt.Area; i++)
        {
            bool changesHue = Vector3.Distance(pooled.At(i), new(pooled.At(i).Mean())) > HueEdge;
            bool isSteady = MathF.Abs(gradient.At(i).Mean()) > GreyEdge + (Steadiness * doubt.Data[i]);
            if (!changesHue && !isSteady)
            {
                gradient.Set(i, Vector3.Zero);
            }
        }
    }
}

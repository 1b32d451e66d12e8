using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Joins the shadows of a chromagenic pair with those that the reflectance shows. The reflectance draws moving shadows far
/// more finely; only the pair can show one that never moves, which the reflectance takes for a dark surface.
/// </summary>
internal static class FixedShadows
{
    /// <summary>Of the shadow that the reflectance shows, the share that the pair must find too.</summary>
    private const float LeastFound = 0.5f;

    /// <summary>The share of the canvas whose shadows may go unnoticed besides.</summary>
    private const float Negligible = 0.01f;

    /// <summary>Of the picture's width: a narrower patch is more often a window or a puddle than a shadow.</summary>
    private const float LeastWidth = 0.05f;

    /// <summary>A patch was not in shade if, relit, this share of it would outshine the brightest surface by this much log light.</summary>
    private const float MostGlaring = 0.15f, Headroom = 0.2f;

    /// <summary>Adds the broad shadows that only the pair shows, unless the two disagree. The planes of <paramref name="light"/> change in place.</summary>
    public static Illumination AddTo(Illumination light, Comparison frame, Backdrop backdrop, PairShadows pair)
    {
        (Plane byPair, Vector3 shadeOverSun, _) = pair;

        // The shadows outlive the steps, so their plane is left to the garbage collector.
        (LightFit lights, Plane shadow) = CastShadows.In(light.Light, frame, backdrop.Scene.Sky, new Workspace());
        if (!Agree(byPair, shadow))
        {
            return light;
        }

        Vector3 step = Opponent.FromRgb(Vector3.Log(shadeOverSun));
        Plane area = Area(backdrop, byPair, shadow, -step.X);
        Vector3 Shading(float hidden) => Opponent.FromRgb(Vector3.Log(Vector3.Lerp(Vector3.One, shadeOverSun, hidden)));

        for (int i = 0; i < area.Area; i++)
        {
            float known = Math.Clamp(shadow.Data[i], 0, 1), hidden = float.Lerp(known, Math.Clamp(byPair.Data[i], known, 1), area.Data[i]);
            if (hidden > known)
            {
                Vector3 more = Shading(hidden) - Shading(known);
                for (int axis = 0; axis < 3; axis++)
                {
                    light.Light[axis].Data[i] += more[axis];
                }

                shadow.Data[i] = hidden;
            }
        }

        return light with { Method = "chromagenic", Vouched = area, Shadows = new(lights.Depth > 0 ? lights : new(lights.Sun, lights.Sun + step), shadow) };
    }

    /// <summary>Whether the pair found most of the shadow that the reflectance shows. If not, noise hid the filter's effect.</summary>
    private static bool Agree(Plane byPair, Plane byReflectance)
    {
        int shown = 0, both = 0;
        for (int i = 0; i < byPair.Area; i++)
        {
            shown += byReflectance.Data[i] > 0.5f ? 1 : 0;
            both += byReflectance.Data[i] > 0.5f && byPair.Data[i] > 0.5f ? 1 : 0;
        }

        return both >= LeastFound * (shown - (Negligible * byPair.Area));
    }

    private static Plane Area(Backdrop backdrop, Plane byPair, Plane byReflectance, float lift)
    {
        Plane onlyByPair = byPair.Combine(byReflectance, (pair, reflectance) => pair > 0.5f && reflectance < 0.5f ? 1 : 0)
            .Combine(backdrop.Scene.Sky, (only, sky) => sky > 0.5f ? 0 : only);
        var area = new Plane(byPair.Width, byPair.Height);
        int radius = (int)Math.Ceiling(LeastWidth * area.Width / 2);
        Morphology.Erode(onlyByPair, area, radius);

        // Further out than in, to take in the penumbra and the corners that erosion cut.
        Morphology.Dilate(area, area, 3 * radius);
        Segments patches = Segments.Connect(area.Width, area.Height, (first, second) => area.Data[first] == area.Data[second]);
        float brightest = Quantile.Of(backdrop.Scene.Logs.Brightness.Clone().Pixels, 0.995f);
        float[] cells = new float[patches.Count], glaring = new float[patches.Count];
        for (int i = 0; i < area.Area; i++)
        {
            cells[patches.Labels[i]] += onlyByPair.Data[i];
            glaring[patches.Labels[i]] += backdrop.Scene.Logs.Brightness.Data[i] + lift > brightest + Headroom ? onlyByPair.Data[i] : 0;
        }

        for (int i = 0; i < area.Area; i++)
        {
            area.Data[i] = glaring[patches.Labels[i]] < MostGlaring * cells[patches.Labels[i]] ? area.Data[i] : 0;
        }

        return Blur.Gaussian(area, radius / 2f);
    }
}

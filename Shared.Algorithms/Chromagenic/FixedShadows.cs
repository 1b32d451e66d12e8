using System.Numerics;

namespace Evenlight.Algorithms;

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

    /// <summary>Whether the pair found most of the shadow that the reflectance shows. If not, noise hid the filter's effect.</summary>
    public static bool Agree(Plane byPair, Plane byReflectance)
    {
        int shown = 0, both = 0;
        for (int i = 0; i < byPair.Area; i++)
        {
            shown += byReflectance.Data[i] > 0.5f ? 1 : 0;
            both += byReflectance.Data[i] > 0.5f && byPair.Data[i] > 0.5f ? 1 : 0;
        }

        return both >= LeastFound * (shown - (Negligible * byPair.Area));
    }

    /// <summary>Adds the broad shadows that only the pair shows. The planes of <paramref name="light"/> change in place.</summary>
    /// <param name="byPair">On the backdrop's grid, from 0 in sun to 1 in shade.</param>
    public static Illumination AddTo(Illumination light, Backdrop backdrop, Plane byPair, Vector3 shadeOverSun)
    {
        Vector3 step = Opponent.FromRgb(Vector3.Log(shadeOverSun));
        Plane area = Area(backdrop, byPair, light.Shadows.Hidden, -step.X);
        Vector3 Shading(float hidden) => Opponent.FromRgb(Vector3.Log(Vector3.Lerp(Vector3.One, shadeOverSun, hidden)));

        for (int i = 0; i < area.Area; i++)
        {
            float known = Math.Clamp(light.Shadows.Hidden.Data[i], 0, 1), hidden = float.Lerp(known, Math.Clamp(byPair.Data[i], known, 1), area.Data[i]);
            if (hidden > known)
            {
                Vector3 more = Shading(hidden) - Shading(known);
                for (int axis = 0; axis < 3; axis++)
                {
                    light.Light[axis].Data[i] += more[axis];
                }

                // The reflectance has this shadow in it, so it says nothing of the rim.
                light.Rim.Data[i] *= known;
                light.Shadows.Hidden.Data[i] = hidden;
            }
        }

        LightFit lights = light.Shadows.Lights;
        return lights.Depth > 0 ? light : light with { Shadows = light.Shadows with { Lights = new(lights.Sun, lights.Sun + step) } };
    }

    private static Plane Area(Backdrop backdrop, Plane byPair, Plane byReflectance, float lift)
    {
        Plane onlyByPair = byPair.Combine(byReflectance, (pair, reflectance) => pair > 0.5f && reflectance < 0.5f ? 1 : 0)
            .Combine(backdrop.Sky, (only, sky) => sky > 0.5f ? 0 : only);
        var area = new Plane(byPair.Width, byPair.Height);
        int radius = (int)Math.Ceiling(LeastWidth * area.Width / 2);
        Morphology.Erode(onlyByPair, area, radius);

        // Further out than in, to take in the penumbra and the corners that erosion cut.
        Morphology.Dilate(area, area, 3 * radius);
        Segments patches = Segments.Connect(area.Width, area.Height, (first, second) => area.Data[first] == area.Data[second]);
        float brightest = Quantile.Of(backdrop.Logs.Brightness.Clone().Pixels, 0.995f);
        float[] cells = new float[patches.Count], glaring = new float[patches.Count];
        for (int i = 0; i < area.Area; i++)
        {
            cells[patches.Labels[i]] += onlyByPair.Data[i];
            glaring[patches.Labels[i]] += backdrop.Logs.Brightness.Data[i] + lift > brightest + Headroom ? onlyByPair.Data[i] : 0;
        }

        for (int i = 0; i < area.Area; i++)
        {
            area.Data[i] = glaring[patches.Labels[i]] < MostGlaring * cells[patches.Labels[i]] ? area.Data[i] : 0;
        }

        return Blur.Gaussian(area, radius / 2f);
    }
}

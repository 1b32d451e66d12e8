using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>A picture with one detected light turned into the first.</summary>
/// <param name="Matte">The share of that light in each pixel.</param>
/// <param name="Gain">The factors on linear RGB that undo it.</param>
internal sealed record LightRemoval(LinearImage Clean, Plane Matte, Vector3 Gain)
{
    /// <summary>Pixels to each side of a crisp border that the lens and the labels' own error may have mixed.</summary>
    private const int Seam = 2;

    /// <summary>A soft shadow is left to <see cref="Deshadow"/>, which measures its penumbra. Any other light gets one gain.</summary>
    public static LightRemoval Of(LinearImage image, LightMap map, int light, Cores cores)
    {
        Plane area = map.Labels.Map(label => label == light ? 1 : 0);
        Vector3 gain = map.Gains[light];
        if (!map.HasCrispBorders && Vector3.GreaterThanAll(gain, Vector3.One))
        {
            DeshadowResult removal = Deshadow.Remove(image, new() { Mask = area }, cores);
            return new(removal.Clean, removal.Mask, removal.Gain);
        }

        int telling = Enumerable.Range(0, 3).MaxBy(c => MathF.Abs(MathF.Log(gain[c])));
        Plane matte = Unmix(image[telling], area, gain[telling]);
        return new(LinearImage.From(c => image[c].Combine(matte, (value, share) => value / float.Lerp(1, 1 / gain[c], share))), matte, gain);
    }

    /// <summary>Along the seam, the share of the light that explains each pixel, given the surface as filled in from both sides.</summary>
    private static Plane Unmix(Plane channel, Plane area, float gain)
    {
        Plane clear = area.Eroded(Seam).Combine(area.Dilated(Seam), (inner, outer) => inner == outer ? 1 : 0);
        Plane surface = channel.Combine(area, (value, share) => value * float.Lerp(1, gain, share));
        PushPull.Fill(surface, clear);
        return Plane.From(area.Width, area.Height, (x, y) =>
            clear[x, y] == 0 && (1 - (channel[x, y] / surface[x, y])) / (1 - (1 / gain)) is var share && float.IsFinite(share)
                ? Math.Clamp(share, 0, 1)
                : area[x, y]);
    }
}

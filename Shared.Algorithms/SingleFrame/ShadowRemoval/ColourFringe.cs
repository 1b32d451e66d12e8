using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Removes the coloured line that lifting leaves on a hard shadow's border, because JPEG stores colour coarser than brightness.</summary>
internal static class ColourFringe
{
    /// <summary>Units of band width. In a band twice as wide as this, the colour keeps pace with the brightness.</summary>
    private const float NarrowBand = 14;

    /// <summary>Changes the lift in the band so that the warmth there is that of its two sides.</summary>
    public static void Remove(LogImage lift, Shadows shadows, Penumbra penumbra, ShadeModel model)
    {
        Plane band = penumbra.LightBand();
        float unit = ShadowBorder.UnitOf(band);
        Plane warmth = Plane.From(band.Width, band.Height, (x, y) =>
            model.ToAxes(shadows.Picture.At((y * band.Width) + x) + lift.At((y * band.Width) + x)).Y);
        Plane around = warmth.Clone();
        PushPull.Fill(around, band.Map(inside => 1 - inside));
        for (int i = 0; i < band.Area; i++)
        {
            if (band.Data[i] > 0)
            {
                // The fringe is a part of the lights' difference in colour; anything more belongs to the surface.
                ref readonly BorderPoint point = ref penumbra.NearestTo(i);
                float most = 0.5f * MathF.Abs(model.ToAxes(point.Gain).Y) * Math.Clamp(2 - (point.Width / (NarrowBand * unit)), 0, 1);
                lift.Set(i, lift.At(i) + model.ToLog(new Vector3(0, Math.Clamp(around.Data[i] - warmth.Data[i], -most, most), 0)));
            }
        }
    }
}

using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Corrects a matte for flecks of sun within a shadow, and slivers of shadow beside it, that are too small to be regions.</summary>
/// <remarks>Only sun against sky has the colour to tell them from paint and cracks; under other lights the matte stays as it is.</remarks>
internal static class SunFlecks
{
    /// <summary>Log chromaticity. The least difference in colour between two lights that stands clear of the noise in single pixels.</summary>
    private const float LeastWarmth = 0.15f;

    /// <summary>Units. Half the width of the largest fleck or sliver.</summary>
    private const int Radius = 8;

    /// <summary>Units. Further from a shadow, a dark sliver is more likely the relief of the surface.</summary>
    private const int SliverReach = 32;

    /// <summary>Shares of the gain: up to the first is texture, and over the second that follows it turns into light.</summary>
    private const float Faint = 0.2f, Doubt = 0.25f;

    public static Plane Correct(Plane matte, Shadows shadows, LogImage gain, ShadeModel model)
    {
        Vector3 sun = model.ToAxes(shadows.MainGain);
        if (sun.Y < LeastWarmth)
        {
            return matte;
        }

        float unit = ShadowBorder.UnitOf(matte);
        int radius = (int)(Radius * unit);
        LogImage lifted = PixelVectors.Build(matte, i => shadows.Picture.At(i) + (matte.Data[i] * gain.At(i)));
        LogImage smooth = LogImage.From(channel => Blur.Gaussian(lifted[channel], 1.2f * unit));
        LogImage opened = LogImage.From(channel => smooth[channel].Opened(radius));
        LogImage closed = LogImage.From(channel => smooth[channel].Closed(radius));
        Plane near = Blur.Gaussian(shadows.Mask.Dilated((int)(SliverReach * unit)), 3 * unit);

        // Gravel and bark are full of tiny true shadows, which belong to them.
        float relief = Quantile.Median(closed.Green.Combine(smooth.Green, (high, value) => high - value).Pixels) / sun.X;
        Plane flecks = Shares(i => smooth.At(i) - opened.At(i), Faint), slivers = Shares(i => closed.At(i) - smooth.At(i), Faint + (2 * relief));
        var corrected = new Plane(matte.Width, matte.Height);
        for (int i = 0; i < matte.Area; i++)
        {
            float shade = matte.Data[i];
            corrected.Data[i] = MathF.Max(0, shade - (shade * flecks.Data[i]) + (MathF.Max(1 - shade, 0) * near.Data[i] * slivers.Data[i]));
        }

        return corrected;

        Plane Shares(Func<int, Vector3> excessAt, float faint)
        {
            Plane shares = new(matte.Width, matte.Height), sureness = new(matte.Width, matte.Height);
            for (int i = 0; i < matte.Area; i++)
            {
                Vector3 excess = model.ToAxes(excessAt(i));
                float share = shares.Data[i] = Math.Clamp(excess.X / sun.X, 0, 1);
                if (share > faint)
                {
                    float colour = ShadeModel.Fit(excess * (sun.X / excess.X), sun);
                    sureness.Data[i] = MathF.Min((share - faint) / Doubt, 1) * MathF.Min(2 * colour, 1);
                }
            }

            // A fleck's faint rim takes the verdict of its core.
            return shares.Combine(Blur.Gaussian(sureness.Dilated((int)(2 * unit)), unit), (share, sure) => share * sure);
        }
    }
}

using System.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Viewing;

/// <summary>
/// Gives a frame the light of its keyframes, as Martin-Brualla et al. 2015 ("Time-lapse mining") steady a film over time. They show the
/// steadied scene itself. Here only the sky is taken from it; the ground is the frame's own pixels, times a gain that is smooth in space.
/// </summary>
internal static class Steadying
{
    /// <summary>In log pixel values, from doubtful to sure. A thing in the sky has sharper detail than a cloud, or is far darker.</summary>
    private static readonly (float From, float To) Sharp = (0.03f, 0.06f), Dark = (0.3f, 0.5f);

    /// <summary>In pixel values: a white thing on the ground may be brighter than it shows, so it is not darkened to grey.</summary>
    private static readonly (float From, float To) White = (228, 255);

    /// <summary>In cells: the finest that clouds are.</summary>
    private const float CloudBlur = 0.6f;

    /// <summary>In place.</summary>
    public static void Apply(Raster picture, Moment moment, BorrowedLight? light)
    {
        (Keyframe before, Keyframe after, Vector<float> share) = (moment.Before, moment.After, All(moment.Share));
        (Cells own, Cells usual) = (Cells.Of(picture), Cells.Between(before.Usual, after.Usual, moment.Share));
        Plane sky = Cells.Between(before.SkyCells, after.SkyCells, moment.Share), ground = sky.Map(part => (1 - part) * (1 - part));
        Cells groundGain = LightFit.Levelled(LightFit.Of(usual - own, ground, LightFit.Fine), own, usual, ground);
        Cells skyGain = LightFit.Of(usual - own, sky.Map(part => part * part), LightFit.Fine);
        (Cells Ground, Cells Sky)? lent = light?.On(usual, sky);

        using var workspace = new Workspace();
        Plane matte = workspace.PlaneOf(before.Matte, i => Mix(before.Matte.At(i), after.Matte.At(i), share));
        Plane first = workspace.PlaneLike(matte), second = workspace.PlaneLike(matte);
        Vector<float> Mean(int channel, int i) => Mix(before.Mean[channel].At(i), after.Mean[channel].At(i), share);
        Plane greens = Cells.Values(picture, 1, workspace), reds = Cells.Values(picture, 0, workspace), blues = Cells.Values(picture, 2, workspace);
        Plane tinted = workspace.PlaneOf(greens, i => Ramp(Vector.Min(greens.At(i), Vector.Min(reds.At(i), blues.At(i))) - All(Cells.Pedestal), White.To, White.From));
        Plane Gained(Plane values, Plane onGround, Plane onSky, bool keepsWhite = true)
        {
            Resample.Resize(onGround, first);
            Resample.Resize(onSky, second);
            return values.Fill(i => values.At(i) * Exp(Mix(keepsWhite ? first.At(i) * tinted.At(i) : first.At(i), second.At(i), matte.At(i))));
        }

        Plane rest = Gained(Cells.Values(picture, 1, workspace), groundGain[1], skyGain[1]);
        Plane clouds = Clouds(rest.Fill(i => Log(rest.At(i) / Mean(1, i))), matte, sky, first);
        for (int c = 0; c < 3; c++)
        {
            Plane values = Gained(c == 0 ? reds : c == 1 ? greens : blues, groundGain[c], skyGain[c]);
            values.Fill(i => Mix(values.At(i), Mean(c, i), clouds.At(i)));
            Store(lent is { } gains ? Gained(values, gains.Ground[c], gains.Sky[c], keepsWhite: false) : values, picture, c);
        }
    }

    /// <summary>In place: turns a frame's log ratio to the mean into 1 where the sky holds no thing, such as a crane's jib or a caption.</summary>
    private static Plane Clouds(Plane ratio, Plane matte, Plane cells, Plane scratch)
    {
        Resample.Resize(Blur.Gaussian(Resample.Resize(ratio, cells.Width, cells.Height), CloudBlur), scratch);
        float grain = Math.Max(0.2f * ratio.Width / cells.Width, 0.6f);
        Blur.Gaussian(scratch.Fill(i => ratio.At(i) - scratch.At(i)), scratch, grain);
        Morphology.Dilate(scratch.Fill(i => Vector.Abs(scratch.At(i))), scratch, (int)MathF.Ceiling(2 * grain));
        return ratio.Fill(i => matte.At(i) * Ramp(scratch.At(i), Sharp.To, Sharp.From) * Ramp(-ratio.At(i), Dark.To, Dark.From));
    }

    private static void Store(Plane values, Raster picture, int channel)
    {
        (float[] source, byte[] pixels) = (values.Data, picture.Data);
        for (int i = 0, area = values.Area; i < area; i++)
        {
            pixels[(3 * i) + channel] = (byte)Math.Clamp(source[i] - Cells.Pedestal + 0.5f, 0, byte.MaxValue);
        }
    }
}

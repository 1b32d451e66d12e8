using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// The sky, and the hazy distance below it. The sun does not light either as it does the ground, so both get one gentle gain on
/// brightness and none on colour. Far ground is mostly the light of the air before it (Koschmieder 1924), and the share of that is
/// told from how near its darkest cells come to the sky (He, Sun and Tang 2009). It rises softly, so the two gains meet in no line.
/// </summary>
internal sealed class Horizon
{
    /// <summary>Of the picture's width: how far below the skyline haze is looked for, and half of the distance over which that ends.</summary>
    private const float Reach = 0.1f, Softness = 0.05f;

    /// <summary>In log light below the sky nearby: from the first on, the darkest cells begin to be haze, and from the second wholly are.</summary>
    private const float Clear = -1.6f, Hazy = -0.5f;

    /// <summary>In <see cref="Texture"/>'s units: the details between which far ground comes to be a plain silhouette.</summary>
    private const float Textured = 0.05f, Plain = 0.02f;

    /// <summary>The share of its distance from the sky's brightness that far ground may lose, so that a ridge stays a ridge.</summary>
    private const float Closing = 0.5f;

    /// <summary>Of <see cref="Aim.SkySteadying"/>, for a sky that is brighter than a good one, or deep blue. It would soon look grey, or garish.</summary>
    private const float Dimming = 0.45f;

    /// <summary>In log light: the limits of the sky's gain.</summary>
    private const float Darkest = -0.25f, Brightest = 1;

    /// <summary>Cells to a block of the sky's brightness, and those above the skyline that count for it.</summary>
    private const int Step = 16, RimCells = 12;

    /// <summary>By a sky's warmth.</summary>
    private static readonly Cue DeepBlue = new(-0.5f, -1.1f);

    private readonly Plane sky, rim, near, plain;
    private readonly float level;

    /// <param name="level">The <see cref="Aim.Sky"/>.</param>
    public Horizon(Scenery scene, Plane detail, float level)
    {
        using var workspace = new Workspace();
        (sky, this.level) = (scene.Sky.Above(0.5f), level);
        rim = sky.Without(sky.Eroded(RimCells));
        near = sky.Dilated((int)(Reach * sky.Width));
        Blur.Box(near, near, (int)(Softness * sky.Width));

        // Eroded, so that the skyline's own edge does not count as texture.
        Plane texture = Morphology.Erode(detail, 3, workspace);
        plain = Blur.Gaussian(texture.Fill(i => Ramp(texture.At(i), Textured, Plain)), 4);
    }

    /// <summary>In place: brings the wanted gain of the sky and of haze to the sky's. Returns the share of air in each cell, which is 1 in the sky.</summary>
    /// <param name="proof">As <see cref="Illumination.Proof"/>: fog hides a scene that has texture on other days.</param>
    [MethodImpl(Kernel)]
    public Plane Steady(Opponent wanted, Comparison frame, Plane proof, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane own = frame.Source.Brightness, known = scratch.PlaneOf(own, i => sky.At(i) * frame.Seen.At(i));
        float[] tones = Probe.Of(own, known, SampleCells.ProbeCells);
        float lack = tones.Length == 0 ? 0 : level - Quantile.Median(tones);
        float share = lack > 0 ? float.Lerp(1, Dimming, DeepBlue.Of(Quantile.Median(Probe.Of(frame.Source.Warmth, known, SampleCells.ProbeCells)))) : Dimming;
        Vector<float> gain = All(Math.Clamp(lack * Aim.SkySteadying * share, Darkest, Brightest));

        Plane above = PushPull.Nearby(own, known.Fill(i => rim.At(i) * frame.Seen.At(i)), Step, scratch);
        Plane darkest = Blur.Broad(Morphology.Erode(own, 2, scratch), 2, 1, scratch), around = Blur.Broad(proof, 16, 1.5f, scratch);
        (Plane air, (Plane brightness, Plane warmth, Plane tint)) = (workspace.PlaneLike(own), wanted);
        for (int i = 0; i < air.Area; i += Count)
        {
            Vector<float> far = near.At(i) * Max(plain.At(i), Ramp(around.At(i), 0.6f, 0.1f));
            Vector<float> airy = Max(sky.At(i), far * Ramp(darkest.At(i) - above.At(i), Clear, Hazy));
            Vector<float> below = above.At(i) - own.At(i), most = gain + Max(below * Closing, -below);
            air.Put(i, airy);
            brightness.Put(i, Mix(Mix(brightness.At(i), Min(brightness.At(i), most), far), gain, airy));
            warmth.Put(i, warmth.At(i) * (All(1) - airy));
            tint.Put(i, tint.At(i) * (All(1) - airy));
        }

        return air;
    }
}

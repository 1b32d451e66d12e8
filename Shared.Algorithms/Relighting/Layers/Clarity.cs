using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Keeps a clean frame as clear as its source. The reflectance is a median of hazy days and moving leaves, so a gain towards it flattens
/// a picture. With the detail d(x) = x − blur(x), a picture x shows the scene r with the contrast κ(x) = Σ w·d(x) / Σ w·d(r) around
/// each place, where w is d(r) with its strongest edges held down. Shadows do not raise κ. The clean frame gets α·d(clean) on top, with
/// α = κ(source) / κ(clean) − 1, and so gains no edge but its own.
/// </summary>
internal sealed class Clarity
{
    /// <summary>Cells to a block of the blur that defines detail, and to one of the sums.</summary>
    private const int DetailStep = 4, SumStep = 8;

    /// <summary>In those blocks: the standard deviations of both.</summary>
    private const float DetailBlur = 2, Around = 2;

    /// <summary>In log light: the detail from which an edge is held down, in w and in what is added, where it would become a halo.</summary>
    private const float Strong = 0.4f;

    /// <summary>The sum below which a place is too plain to have a contrast.</summary>
    private const float Plain = 0.004f;

    /// <summary>The largest α, and the factor by which a dull frame's contrast may rise towards a little beyond a good frame's.</summary>
    private const float Most = 0.5f, Rise = 1.35f, Beyond = 1.08f;

    private readonly Plane detail, weight;
    private readonly float good;

    /// <param name="good">The κ of a good frame.</param>
    public Clarity(Scenery scene, float good)
    {
        using var workspace = new Workspace();
        Plane ground = scene.Sky.Map(sky => 1 - sky);
        (detail, this.good) = (Detail(scene.Logs.Brightness, ground, workspace).Clone(), good);
        weight = detail.Map(own => own / (1 + (own * own / (Strong * Strong))));
    }

    /// <summary>The log gain that restores the contrast. All planes are on the scene's grid, and the pictures are log brightness.</summary>
    [MethodImpl(Kernel)]
    public Plane Lost(Plane source, Plane clean, Plane ground, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane weights = scratch.PlaneLike(ground);
        for (int i = 0; i < weights.Area; i += Count)
        {
            weights.Put(i, weight.At(i) * ground.At(i));
        }

        Plane Sums(Plane details)
        {
            Plane sums = PushPull.Shrink(details, SumStep, scratch, times: weights);
            Blur.Gaussian(sums, sums, Around);
            return sums;
        }

        Plane own = Detail(clean, ground, scratch), usual = Sums(detail), before = Sums(Detail(source, ground, scratch)), after = Sums(own);
        after.Fill(i =>
        {
            Vector<float> wanted = Max(before.At(i), Min(usual.At(i) * good * Beyond, before.At(i) * Rise));
            return Clamp((wanted - after.At(i)) / (Max(after.At(i), default) + All(Plain)), 0, Most);
        });
        Plane share = Enlarger.Enlarge(new(ground.Width, ground.Height, SumStep), after, workspace);
        for (int i = 0; i < share.Area; i += Count)
        {
            share.Put(i, share.At(i) * ground.At(i) * own.At(i) / MulAdd(Vector.Abs(own.At(i)), All(0.5f / Strong), All(1)));
        }

        return share;
    }

    /// <summary>Against the ground alone, so that the skyline is no detail.</summary>
    [MethodImpl(Kernel)]
    private static Plane Detail(Plane picture, Plane ground, Workspace workspace)
    {
        Plane blocks = PushPull.Coarse(picture, ground, DetailStep, workspace);
        Blur.Gaussian(blocks, blocks, DetailBlur);
        Plane detail = Enlarger.Enlarge(new(picture.Width, picture.Height, DetailStep), blocks, workspace);
        for (int i = 0; i < detail.Area; i += Count)
        {
            detail.Put(i, picture.At(i) - detail.At(i));
        }

        return detail;
    }
}

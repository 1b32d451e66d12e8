using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>The light on one frame. Its planes are on the backdrop's grid, and live as long as the workspace that lent them.</summary>
/// <param name="Frame">What it was found from, with the frame's grade.</param>
/// <param name="Light">The log gain that the graded frame has on the clean one.</param>
/// <param name="Restraint">How far <see cref="NewEdges"/> held the light back, from 0 to 1.</param>
/// <param name="Rim">
/// In log light: how far a pixel's light may depart from its cell's, towards its own difference from the reflectance. It is 0 but
/// along trusted edges of the light, which are sharper than the grid.
/// </param>
internal sealed record Illumination(Comparison Frame, Opponent Light, Plane Restraint, Plane Rim, CastShadows Shadows)
{
    /// <summary>In log light, over all three axes: about the least step that shows.</summary>
    private const float Visible = 0.2f;

    /// <summary>Of the picture's longer side: the standard deviation of the blur that leaves only slow light.</summary>
    private const float SlowReach = 0.03f;

    /// <summary>Cells to a block, on which slow light is worked out.</summary>
    private const int SlowStep = 8;

    /// <summary>The part of the light that varies too slowly to touch a thing or a shadow's edge. With the curves, it is the whole grade.</summary>
    [MethodImpl(Kernel)]
    public Opponent SlowLight(Backdrop backdrop, Workspace workspace)
    {
        Plane cells = Light.Brightness;
        float sigma = SlowReach * Math.Max(cells.Width, cells.Height) / SlowStep;
        return Opponent.From(axis =>
        {
            using var scratch = new Workspace();
            Plane blocks = PushPull.Coarse(Light[axis], Frame.Ground, SlowStep, scratch);
            Blur.Gaussian(blocks, blocks, sigma);
            Plane slow = Enlarger.Enlarge(new(cells.Width, cells.Height, SlowStep), blocks, workspace);
            for (int i = 0; i < slow.Area; i += Count)
            {
                slow.Put(i, slow.At(i) * backdrop.BelowSkyline.At(i));
            }

            return slow;
        });
    }

    /// <summary>The same frame with its slow light alone, which removes nothing.</summary>
    public Illumination KeepingShadows(Backdrop backdrop, Workspace workspace)
    {
        Opponent slow = SlowLight(backdrop, workspace);
        LightDetection.Confine(slow, Frame, backdrop);
        return new(Frame, slow, NewEdges.Restrain(slow, Frame, backdrop.BelowSkyline, workspace), new(Rim.Width, Rim.Height), Shadows);
    }

    /// <summary>The share of the canvas in which the light departs visibly from its slow part.</summary>
    [MethodImpl(Kernel)]
    public float AlteredShare(Backdrop backdrop)
    {
        using var workspace = new Workspace();
        Opponent slow = SlowLight(backdrop, workspace);
        Plane departure = workspace.PlaneLike(Rim);
        for (int i = 0; i < departure.Area; i += Count)
        {
            Vector<float> colour = Vector.Abs(Light.Warmth.At(i) - slow.Warmth.At(i)) + Vector.Abs(Light.Tint.At(i) - slow.Tint.At(i));
            departure.Put(i, Frame.Seen.At(i) * MulAdd(colour, All(0.5f), Vector.Abs(Light.Brightness.At(i) - slow.Brightness.At(i))));
        }

        return departure.ShareAbove(Visible);
    }
}

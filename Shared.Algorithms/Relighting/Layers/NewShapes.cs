using System.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Finds where a gain would add broad shapes to a frame. Taking light out makes a picture plainer, so where the energy of its band from
/// about 4 to 40 cells would grow instead, the gain holds something of the reflectance, such as a machine that has left. The base layer
/// cannot draw that thing's edges, but it would leave a blotch in its place.
/// </summary>
internal static class NewShapes
{
    /// <summary>Cells to a block.</summary>
    private const int Step = 4;

    /// <summary>In blocks: the blur that the band ends at, and the one over which its energy is averaged.</summary>
    private const float Widest = 4, Around = 2.5f;

    /// <summary>Shapes may grow by this factor, as they do when haze is taken out, and by this much log light.</summary>
    private const float Growth = 1.35f, Faint = 0.04f;

    /// <summary>For each cell, from 1 where the gain adds none to 0 where it plainly does.</summary>
    /// <param name="frame">Its log brightness, as is <paramref name="gain"/>.</param>
    public static Plane Absence(Plane frame, Plane gain, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane own = PushPull.Shrink(frame, Step, scratch), more = PushPull.Shrink(gain, Step, scratch);
        Plane before = Shapes(own, scratch), after = Shapes(more.Fill(i => own.At(i) + more.At(i)), scratch);
        Morphology.Erode(after.Fill(i => Ramp(after.At(i) / MulAdd(before.At(i), All(Growth), All(Faint)), 1.4f, 1)), after, 1);
        return Enlarger.Enlarge(new(frame.Width, frame.Height, Step), after, workspace);
    }

    private static Plane Shapes(Plane blocks, Workspace workspace)
    {
        Plane band = workspace.PlaneLike(blocks);
        Blur.Gaussian(blocks, band, Widest);
        Blur.Gaussian(band.Fill(i => (blocks.At(i) - band.At(i)) * (blocks.At(i) - band.At(i))), band, Around);
        return band.Fill(i => Vector.SquareRoot(band.At(i)));
    }
}

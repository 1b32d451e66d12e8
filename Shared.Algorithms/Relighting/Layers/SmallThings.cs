using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Gives a car or a person one gain. The base layer lifts dark pixels more than bright ones, as the shade around them needs, and
/// so would fade a thing that has both. Within things the fine layer therefore leads to the base layer's local mean instead.
/// </summary>
internal static class SmallThings
{
    /// <summary>The chances of change between which a cell comes to show a thing.</summary>
    private const float Doubtful = 0.22f, Sure = 0.6f;

    /// <summary>The shares of the cells around between which change comes to be too wide for a thing, and may have a shadow's edge across it.</summary>
    private const float Narrow = 0.4f, Wide = 0.7f;

    /// <summary>In place. All three are on the frame's grid, and the gains are log brightness.</summary>
    /// <param name="share">Of the fine layer.</param>
    /// <param name="fine">Where the fine layer leads.</param>
    [MethodImpl(Kernel)]
    public static void Even(Plane share, Plane fine, Plane baseLayer, Comparison frame)
    {
        using var workspace = new Workspace();
        Plane things = workspace.PlaneLike(share);
        for (int i = 0; i < share.Area; i += Count)
        {
            things.Put(i, Ramp(frame.Verdict.Change.At(i), Doubtful, Sure) * frame.Ground.At(i));
        }

        Plane around = Blur.Broad(things, 8, 1.5f, workspace), mean = Blur.Broad(baseLayer, 2, 2, workspace);
        for (int i = 0; i < share.Area; i += Count)
        {
            Vector<float> thing = things.At(i) * Ramp(around.At(i), Wide, Narrow), other = share.At(i) * (All(1) - thing), both = other + thing;
            fine.Put(i, Mix(fine.At(i), mean.At(i), thing / Max(both, All(1e-6f))));
            share.Put(i, both);
        }
    }
}

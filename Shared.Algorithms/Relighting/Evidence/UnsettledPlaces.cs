using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// The places that have no usual look, such as a roof with snow on half of the days. The network's guess of the light there leans
/// towards the reflectance, and would whiten the bare roof.
/// </summary>
/// <param name="shares">1 in those places.</param>
internal sealed class UnsettledPlaces(Plane shares)
{
    /// <summary>The turnovers from which a place begins to be one, and wholly is.</summary>
    private static readonly Cue Changeable = new(0.25f, 0.5f);

    /// <summary>In cells: the radius of a place so small that bridging it would only blotch what stands there.</summary>
    private const int Speck = 5;

    /// <summary>In cells: the margin that the sample's coarse grid may have missed, and a block over which light is carried.</summary>
    private const int Margin = 3, CarryStep = 8;

    /// <summary>The chances of change from which the guess begins to give way, and wholly does.</summary>
    private const float SomeChange = 0.2f, SureChange = 0.7f;

    /// <summary>Null if there are none.</summary>
    public static UnsettledPlaces? In(Plane turnover)
    {
        Plane shares = turnover.Map(Changeable.Of);
        Morphology.Erode(shares, shares, Speck);
        Morphology.Dilate(shares, shares, Speck + Margin);
        return shares.Pixels.ContainsAnyExcept(0) ? new(shares) : null;
    }

    /// <summary>In place: where the frame shows something else in such a place, carries the light over it from around.</summary>
    [MethodImpl(Kernel)]
    public void Bridge(Opponent light, Comparison frame)
    {
        using var workspace = new Workspace();
        Plane doubt = workspace.PlaneLike(shares), bridged = workspace.PlaneLike(shares), known = workspace.PlaneLike(shares);

        // What the network says of cells that the frame does not show, or next to them, means nothing.
        Morphology.Erode(frame.Seen, known, 2 * Margin);
        for (int i = 0; i < shares.Area; i += Count)
        {
            Vector<float> seen = known.At(i), share = shares.At(i);
            doubt.Put(i, All(1) - (frame.Verdict.Trust.At(i) * seen));
            bridged.Put(i, share * doubt.At(i) * Max(Ramp(frame.Verdict.Change.At(i), SomeChange, SureChange), All(1) - seen));
            known.Put(i, frame.Ground.At(i) * Max(All(1) - share, Ramp(doubt.At(i), 0.3f, 0)));
        }

        bridged = Blur.Broad(bridged, 2, 1, workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            Plane own = light[axis], around = PushPull.Nearby(own, known, CarryStep, workspace);
            for (int i = 0; i < own.Area; i += Count)
            {
                own.Put(i, Mix(own.At(i), around.At(i), bridged.At(i) * doubt.At(i)));
            }
        }
    }
}

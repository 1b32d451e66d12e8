using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>A frame set against a picture of its scene, cell by cell: brought to its exposure, and judged by a network.</summary>
/// <param name="Source">The frame's own logs.</param>
/// <param name="Seen">1 where the frame shows the scene: not beyond its edges, nor under its overlay.</param>
/// <param name="Ground">The same without the sky.</param>
/// <param name="Excess">As <see cref="Exposure"/> finds it.</param>
/// <param name="Graded">The frame less that excess, continued by the scene where that is not seen.</param>
internal sealed record Comparison(Opponent Source, Plane Seen, Plane Ground, Vector3 Excess, Opponent Graded, Verdict Verdict)
{
    /// <summary>1 under the frame's overlay, if it has one.</summary>
    public Plane? Overlaid { get; init; }

    [MethodImpl(Kernel)]
    public static Comparison Of(Opponent source, Plane seen, Scenery scene, LightNetwork network, Workspace workspace)
    {
        Plane ground = workspace.PlaneLike(seen);
        for (int i = 0; i < ground.Area; i += Count)
        {
            ground.Put(i, seen.At(i) * (All(1) - scene.Sky.At(i)));
        }

        Vector3 excess = Exposure.Excess(source, scene.Logs, ground);
        Opponent graded = Opponent.Like(seen, workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane own, Plane shifted, Vector<float> shift) = (source[axis], graded[axis], All(excess[axis]));
            for (int i = 0; i < own.Area; i += Count)
            {
                shifted.Put(i, own.At(i) - shift);
            }
        }

        scene.Continue(graded, seen);
        return new(source, seen, ground, excess, graded, network.Judge(graded, scene, excess.X, workspace));
    }
}

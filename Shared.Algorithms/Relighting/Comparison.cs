using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>A frame set against a picture of its scene, cell by cell: graded to match it, and judged by the network.</summary>
/// <param name="Source">The frame's own logs.</param>
/// <param name="Seen">1 where the frame shows the scene: not beyond its edges, nor under its print.</param>
/// <param name="Ground">The same without the sky.</param>
/// <param name="Graded">The frame after its grade, continued by the scene where that is not seen.</param>
internal sealed record Comparison(Opponent Source, Plane Seen, Plane Ground, Grade Grade, Opponent Graded, Verdict Verdict)
{
    /// <summary>Cells to a block over which the frame's light is carried into what it does not show.</summary>
    private const int CarryStep = 8;

    [MethodImpl(Kernel)]
    public static Comparison Of(Opponent source, Plane seen, Scenery scene, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane ground = workspace.PlaneLike(seen), seenSky = scratch.PlaneLike(seen);
        for (int i = 0; i < seen.Area; i += Count)
        {
            ground.Put(i, seen.At(i) * (All(1) - scene.Sky.At(i)));
            seenSky.Put(i, seen.At(i) * scene.Sky.At(i));
        }

        Grade grade = Grade.Fit(source, scene.Logs, ground, seenSky);
        Opponent graded = grade.Apply(source, workspace);
        for (int axis = 0; axis < 3 && seen.Pixels.Contains(0); axis++)
        {
            Continue(graded[axis], scene.Logs[axis], seen);
        }

        return new(source, seen, ground, grade, graded, LightNetwork.Trained.Judge(graded, scene, grade.Excess.X, workspace));
    }

    /// <summary>Fills what is not seen with the scene under the light nearby, so that the network finds no edge there.</summary>
    [MethodImpl(Kernel)]
    private static void Continue(Plane frame, Plane scene, Plane seen)
    {
        using var workspace = new Workspace();
        Plane difference = workspace.PlaneLike(frame);
        for (int i = 0; i < frame.Area; i += Count)
        {
            difference.Put(i, frame.At(i) - scene.At(i));
        }

        Plane nearby = Enlarger.Enlarge(new(frame.Width, frame.Height, CarryStep), PushPull.Coarse(difference, seen, CarryStep, workspace), workspace);
        for (int i = 0; i < frame.Area; i += Count)
        {
            frame.Put(i, Vector.ConditionalSelect(Vector.GreaterThan(seen.At(i), All(0.5f)), frame.At(i), scene.At(i) + nearby.At(i)));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>What is known of a scene, cell by cell, before a frame is compared with it.</summary>
/// <param name="Logs">Its picture.</param>
/// <param name="Sky">1 in its sky.</param>
/// <param name="Turnover">
/// The share of the frames in which a place shows something other than it usually does: high in parking bays and on earthworks,
/// where the picture is not to be relied on.
/// </param>
internal sealed record Scenery(Opponent Logs, Plane Sky, Plane Turnover)
{
    /// <summary>Cells to a block over which a frame's light is carried into what it does not show.</summary>
    private const int CarryStep = 8;

    /// <summary>In place: fills the cells of a frame that are not seen with the scene under the light nearby, so that no edge shows there.</summary>
    [MethodImpl(Kernel)]
    public void Continue(Opponent frame, Plane seen)
    {
        if (!seen.Pixels.Contains(0))
        {
            return;
        }

        using var workspace = new Workspace();
        Opponent nearby = PushPull.Coarse(frame.Less(Logs, workspace), seen, CarryStep, workspace);
        var columns = new GridColumns(new(seen.Width, seen.Height, CarryStep), workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane own, Plane usual, var light) = (frame[axis], Logs[axis], new Enlarger(columns, nearby[axis], workspace));
            for (int y = 0; y < own.Height; y++)
            {
                Enlarger.Row row = light.MoveTo(y);
                for (int x = 0, width = own.Width, i = y * width; x < width; x += Count, i += Count)
                {
                    if (Vector.LessThanOrEqual(seen.At(i), All(0.5f)) is var isUnseen && isUnseen != Vector<int>.Zero)
                    {
                        own.Put(i, Vector.ConditionalSelect(isUnseen & Before(width - x), usual.At(i) + row.At(x), own.At(i)));
                    }
                }
            }
        }
    }
}

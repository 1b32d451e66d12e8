using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The rim of a canvas is seen by a few frames only, whose sky or shade would show there as a strip of another brightness.
/// So each of them is first levelled with the anchor just inside the rim.
/// </summary>
internal static class AnchorRim
{
    /// <summary>Of the frames: a cell that fewer of them see belongs to the rim.</summary>
    private const float WellSeen = 0.6f;

    /// <summary>Cells to a block over which a frame is levelled.</summary>
    private const int Step = 4;

    [MethodImpl(Kernel)]
    public static void Level(Opponent anchor, IReadOnlyList<SampleCells> frames)
    {
        using var workspace = new Workspace();
        int area = anchor.Brightness.Area;
        Plane count = new(anchor.Brightness.Width, anchor.Brightness.Height), inside = workspace.PlaneLike(count);
        Plane shared = workspace.PlaneLike(count), offset = workspace.PlaneLike(count), sum = workspace.PlaneLike(count);
        foreach (SampleCells frame in frames)
        {
            for (int i = 0; i < area; i += Count)
            {
                count.Put(i, count.At(i) + frame.Seen.At(i));
            }
        }

        for (int i = 0; i < area; i += Count)
        {
            inside.Put(i, Ramp(count.At(i), (WellSeen * frames.Count) - 1, WellSeen * frames.Count));
        }

        for (int axis = 0; axis < 3; axis++)
        {
            Plane values = anchor[axis];
            sum.Pixels.Clear();
            foreach ((Opponent logs, Plane seen, _) in frames)
            {
                using var scratch = new Workspace();
                Plane own = logs[axis];
                for (int i = 0; i < area; i += Count)
                {
                    shared.Put(i, seen.At(i) * inside.At(i));
                    offset.Put(i, own.At(i) - values.At(i));
                }

                Enlarger.Enlarge(new(count.Width, count.Height, Step), PushPull.Coarse(offset, shared, Step, scratch), offset);
                for (int i = 0; i < area; i += Count)
                {
                    sum.Put(i, MulAdd(own.At(i) - offset.At(i), seen.At(i), sum.At(i)));
                }
            }

            for (int i = 0; i < area; i += Count)
            {
                values.Put(i, Mix(sum.At(i) / Max(count.At(i), All(1)), values.At(i), inside.At(i)));
                shared.Put(i, Min(count.At(i), All(1)));
            }

            PushPull.Fill(values, shared);
        }
    }
}

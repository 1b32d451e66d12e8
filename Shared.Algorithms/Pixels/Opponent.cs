using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// A log image on the axes along which daylight varies: its brightness; its warmth, red less blue, in which
/// sun and sky differ; and its tint, green less the other two, in which they hardly do.
/// </summary>
internal sealed record Opponent(Plane Brightness, Plane Warmth, Plane Tint)
{
    /// <summary>Converts in place: the planes of <paramref name="logs"/> become those of the result.</summary>
    [MethodImpl(Kernel)]
    public static Opponent Take(LogImage logs)
    {
        (Plane first, Plane second, Plane third) = (logs.Red, logs.Green, logs.Blue);
        for (int i = 0; i < first.Area; i += Count)
        {
            Vector<float> red = first.At(i), green = second.At(i), blue = third.At(i), magenta = (red + blue) * 0.5f;
            first.Put(i, (green + magenta) * 0.5f);
            second.Put(i, red - blue);
            third.Put(i, green - magenta);
        }

        return new(first, second, third);
    }

    /// <summary>The log of red, green or blue as a sum of brightness, warmth and tint with these weights.</summary>
    public static Vector3 Weights(int channel) => channel switch
    {
        0 => new(1, 0.5f, -0.5f),
        1 => new(1, 0, 0.5f),
        _ => new(1, -0.5f, -0.5f),
    };

    /// <summary>From (brightness, warmth, tint) to the logs of (red, green, blue).</summary>
    public static Vector3 ToRgb(Vector3 value) => new(Vector3.Dot(value, Weights(0)), Vector3.Dot(value, Weights(1)), Vector3.Dot(value, Weights(2)));

    public static Vector3 FromRgb(Vector3 logs) => new((logs.X + (2 * logs.Y) + logs.Z) / 4, logs.X - logs.Z, logs.Y - ((logs.X + logs.Z) / 2));

    public static Opponent From(Func<int, Plane> axis) => new(axis(0), axis(1), axis(2));

    /// <summary>With arbitrary contents.</summary>
    public static Opponent Like(Plane like, Workspace workspace) => new(workspace.PlaneLike(like), workspace.PlaneLike(like), workspace.PlaneLike(like));

    public Plane this[int axis] => axis switch { 0 => Brightness, 1 => Warmth, _ => Tint };

    [MethodImpl(Inline)]
    public Vector3 Cell(int index) => new(Brightness.Data[index], Warmth.Data[index], Tint.Data[index]);

    /// <summary>The sum of the three axes with the <see cref="Weights"/> of a channel.</summary>
    [MethodImpl(Inline)]
    public Vector<float> Mixed(Vector3 weights, int index) => Brightness.At(index) + (Warmth.At(index) * weights.Y) + (Tint.At(index) * weights.Z);

    /// <summary>This picture less another, axis by axis.</summary>
    [MethodImpl(Kernel)]
    public Opponent Less(Opponent other, Workspace workspace)
    {
        Opponent difference = Like(Brightness, workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            (float[] first, float[] second, float[] target) = (this[axis].Data, other[axis].Data, difference[axis].Data);
            for (int i = 0, area = Brightness.Area; i < area; i += Count)
            {
                target.Put(i, first.At(i) - second.At(i));
            }
        }

        return difference;
    }

    public Plane Channel(int channel, Workspace workspace)
    {
        Plane target = workspace.PlaneLike(Brightness);
        Channel(channel, target);
        return target;
    }

    [MethodImpl(Kernel)]
    public void Channel(int channel, Plane target)
    {
        Vector3 weights = Weights(channel);
        for (int i = 0; i < target.Area; i += Count)
        {
            target.Put(i, Mixed(weights, i));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>A frame's difference from its reflectance at about 130 cells across, by which other frames find it as a look-alike.</summary>
/// <param name="Day">The same number for all frames of one day.</param>
/// <param name="Cells">Three planes of bytes, and <see cref="Plane.Slack"/>: brightness, warmth and tint about <see cref="Zero"/>.</param>
internal sealed record LightThumbnail(long Frame, int Day, byte[] Cells)
{
    public const int Zero = 128;

    /// <summary>The log light of one step of a byte, which then spans a factor of 55 either way.</summary>
    public const float Unit = 1 / 32f;

    private const int Planes = 3;

    /// <summary>A usual grid with more cells across than this gets eight, not four, to a thumbnail's cell.</summary>
    private const int ManyCells = 600;

    public int Area => (Cells.Length - Plane.Slack) / Planes;

    public static int DayOf(DateTime time) => DateOnly.FromDateTime(time).DayNumber;

    public static Grid GridFor(int canvasWidth, int canvasHeight)
    {
        Grid usual = Grid.For(canvasWidth, canvasHeight);
        return usual with { Step = usual.Step * (Math.Max(usual.Width, usual.Height) > ManyCells ? 8 : 4) };
    }

    /// <param name="source">The frame's logs on <paramref name="grid"/>, as are <paramref name="scene"/> and <paramref name="ground"/>.</param>
    /// <param name="excess">Its <see cref="Exposure"/>, which is left out.</param>
    [MethodImpl(Kernel)]
    public static LightThumbnail Of(long frame, int day, Grid grid, Opponent source, Opponent scene, Plane ground, Vector3 excess)
    {
        using var workspace = new Workspace();
        Grid small = GridFor(grid.CanvasWidth, grid.CanvasHeight);
        int area = small.Width * small.Height;
        var cells = new byte[(Planes * area) + Plane.Slack];
        Plane values = workspace.PlaneLike(ground);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane own, Plane usual, Vector<float> shift) = (source[axis], scene[axis], All(excess[axis]));
            for (int i = 0; i < values.Area; i += Count)
            {
                values.Put(i, MulAdd(own.At(i) - usual.At(i) - shift, ground.At(i) * (1 / Unit), All(Zero)));
            }

            Narrow(PushPull.Shrink(values, small.Step / grid.Step, workspace).Data, 0, cells.AsSpan(axis * area, area));
        }

        return new(frame, day, cells);
    }

    public static LightThumbnail Read(BinaryReader reader)
    {
        var thumbnail = new LightThumbnail(reader.ReadInt64(), reader.ReadInt32(), new byte[(Planes * reader.ReadInt32()) + Plane.Slack]);
        reader.ReadExactly(thumbnail.Cells.AsSpan(0, Planes * thumbnail.Area));
        return thumbnail;
    }

    /// <summary>The frame, the day, the number of cells in a plane, and the planes.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(Frame);
        writer.Write(Day);
        writer.Write(Area);
        writer.Write(Cells, 0, Planes * Area);
    }
}

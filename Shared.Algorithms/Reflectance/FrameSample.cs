using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>Room for bytes outside memory, which any threads may use at once.</summary>
internal interface ISpill : IDisposable
{
    void Write(long position, ReadOnlySpan<byte> bytes);

    void Read(long position, Span<byte> target);
}

/// <summary>The registered frames that a median is taken over, and their cells on the coarse grid. Filled from any threads.</summary>
internal sealed class FrameSample : IDisposable
{
    private readonly CanvasFrame?[] frames;
    private readonly Workspace[] workspaces;
    private readonly ISpill? spill;

    /// <param name="spill">Where to keep the frames in instead of memory. The sample disposes of it.</param>
    public FrameSample(int count, int width, int height, Overlay overlay, ISpill? spill = null)
    {
        (this.spill, Overlay) = (spill, overlay);
        Grid = Grid.For(width, height).Coarser;
        frames = new CanvasFrame[count];
        workspaces = [.. frames.Select(_ => new Workspace())];
        Coverages = new Coverage[count];
        Footprints = new Footprint[count];
        Cells = new SampleCells[count];
    }

    public int Count => frames.Length;

    public Grid Grid { get; }

    public Coverage[] Coverages { get; }

    public Footprint[] Footprints { get; }

    public Overlay Overlay { get; }

    public SampleCells[] Cells { get; }

    public void Put(int index, Raster source, Homography sourceToCanvas)
    {
        var frame = CanvasFrame.Register(source, sourceToCanvas, Grid.CanvasWidth, Grid.CanvasHeight, Cores.One);
        (Coverages[index], Footprints[index]) = (frame.Coverage, frame.Footprint);
        Plane seen = Grid.Plane(workspaces[index]);
        frame.Coverage.Draw(Grid, seen);
        Overlay.Strike(frame.Footprint, Grid, seen);
        Cells[index] = new(Opponent.Take(Grid.Logs(frame, workspaces[index])), seen, seen);
        if (spill is null)
        {
            frames[index] = frame;
            return;
        }

        using (frame)
        {
            for (int c = 0; c < 3; c++)
            {
                spill.Write(Position(index, c, 0), frame[c].AsSpan(0, frame.Width * frame.Height));
            }
        }
    }

    /// <summary>Copies whole rows of one channel, from <paramref name="top"/> on.</summary>
    public void Read(int index, int channel, int top, Span<byte> target)
    {
        if (spill is null)
        {
            frames[index]![channel].AsSpan(top * Grid.CanvasWidth, target.Length).CopyTo(target);
        }
        else
        {
            spill.Read(Position(index, channel, top), target);
        }
    }

    public void Dispose()
    {
        Array.ForEach(frames, frame => frame?.Dispose());
        Array.ForEach(workspaces, workspace => workspace.Dispose());
        spill?.Dispose();
    }

    private long Position(int index, int channel, int y) => ((((index * 3L) + channel) * Grid.CanvasHeight) + y) * Grid.CanvasWidth;
}

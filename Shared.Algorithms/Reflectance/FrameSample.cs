using Microsoft.Win32.SafeHandles;

namespace Evenlight.Algorithms;

/// <summary>The registered frames that a median is taken over, and their cells on the coarse grid. Filled from any threads.</summary>
internal sealed class FrameSample : IDisposable
{
    private readonly CanvasFrame?[] frames;
    private readonly Workspace[] workspaces;
    private readonly SafeFileHandle? spill;

    /// <param name="spill">An empty file to keep the frames in instead of memory. The sample disposes of it.</param>
    public FrameSample(int count, int width, int height, Overlay overlay, SafeFileHandle? spill = null)
    {
        (this.spill, Overlay) = (spill, overlay);
        Grid = Grid.For(width, height).Coarser;
        frames = new CanvasFrame[count];
        workspaces = [.. frames.Select(_ => new Workspace())];
        Coverages = new Coverage[count];
        Placings = new Placing[count];
        Cells = new SampleCells[count];
    }

    public int Count => frames.Length;

    public Grid Grid { get; }

    public Coverage[] Coverages { get; }

    public Placing[] Placings { get; }

    public Overlay Overlay { get; }

    public SampleCells[] Cells { get; }

    /// <summary>The memory that a reconstruction takes, with its frames in memory.</summary>
    public static long BytesInMemory(int count, int width, int height) => ((3L * count) + 30) * width * height;

    public void Put(int index, Raster source, Homography sourceToCanvas)
    {
        var frame = CanvasFrame.Register(source, sourceToCanvas, Grid.CanvasWidth, Grid.CanvasHeight, Cores.One);
        (Coverages[index], Placings[index]) = (frame.Coverage, frame.Placing);
        Plane seen = Grid.Plane(workspaces[index]);
        frame.Coverage.Draw(Grid, seen);
        Overlay.Strike(frame.Placing, Grid, seen);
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
                RandomAccess.Write(spill, frame[c].AsSpan(0, frame.Width * frame.Height), Position(index, c, 0));
            }
        }
    }

    /// <summary>Copies whole rows of one channel, from <paramref name="top"/> on.</summary>
    public void Read(int index, int channel, int top, Span<byte> target)
    {
        if (spill is null)
        {
            frames[index]![channel].AsSpan(top * Grid.CanvasWidth, target.Length).CopyTo(target);
            return;
        }

        for (long at = Position(index, channel, top); !target.IsEmpty;)
        {
            int read = RandomAccess.Read(spill, target, at);
            target = read > 0 ? target[read..] : throw new EndOfStreamException("The scratch file of a reconstruction was cut short.");
            at += read;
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

using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// A moved frame's own sky, carried on smoothly into what the frame does not show. The reflectance's sky is of other days, and the sky
/// around pinned print is from a little way off: either would stand out as a block.
/// </summary>
internal sealed class SkyPatches
{
    /// <summary>In pixels. A smaller move leaves no patch that can be seen.</summary>
    private const double LeastMove = 2;

    /// <summary>For each channel on the grid: the clean sky's codes.</summary>
    private readonly Plane[] levels;
    private readonly Plane sky;
    private readonly float step;

    private SkyPatches(Plane[] levels, Backdrop backdrop) => (this.levels, sky, step) = (levels, backdrop.Scene.Sky, backdrop.Grid.Step);

    /// <summary>Null if the frame has hardly moved, or shows no sky.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static SkyPatches? For(LitFrame lit, Workspace workspace)
    {
        (CanvasFrame frame, Backdrop backdrop) = (lit.Frame, lit.Backdrop);
        Homography move = frame.Footprint.Unmoved(frame.Width, frame.Height).SourceToCanvas.Inverse().Then(frame.Footprint.SourceToCanvas);
        bool HasMoved(int x) => move.Apply(x, 0) is var (across, down) && double.Hypot(across - x, down) >= LeastMove;
        if (!(HasMoved(0) || HasMoved(frame.Width)) || !backdrop.Scene.Sky.Pixels.Contains(1))
        {
            return null;
        }

        Plane known = workspace.PlaneLike(backdrop.Scene.Sky);
        for (int i = 0; i < known.Area; i += Lanes.Count)
        {
            known.Put(i, lit.Comparison.Seen.At(i) * Lanes.Ramp(backdrop.Scene.Sky.At(i), 0.9f, 1));
        }

        Plane Level(int channel)
        {
            Plane level = lit.Gain.Clean.Channel(channel, workspace);
            PushPull.Fill(level, known);
            PowerCode.FromLog(level);
            return level;
        }

        return known.Pixels.Contains(1) ? new([Level(0), Level(1), Level(2)], backdrop) : null;
    }

    /// <summary>Replaces a run of one channel of a canvas row, as far as it is sky.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Fill(int channel, int y, int start, int end, float[] codes)
    {
        for (int x = start; x < end; x++)
        {
            if (sky.Bilinear(Cell(x, y)) is > 0 and float share)
            {
                codes[x] = float.Lerp(codes[x], levels[channel].Bilinear(Cell(x, y)), share);
            }
        }
    }

    /// <summary>Gives the sky in a box of print the brightness of where it now stands, instead of where it came from.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Match(int channel, int y, Rectangle home, Rectangle moved, float[] codes)
    {
        Vector2 way = new Vector2(moved.Left + moved.Right - home.Left - home.Right, moved.Top + moved.Bottom - home.Top - home.Bottom) / (2 * step);
        for (int x = home.Left; x < home.Right; x++)
        {
            if (sky.Bilinear(Cell(x, y)) is > 0 and float share)
            {
                float gain = (levels[channel].Bilinear(Cell(x, y)) + PowerCode.Offset) / (levels[channel].Bilinear(Cell(x, y) + way) + PowerCode.Offset);
                codes[x] = ((codes[x] + PowerCode.Offset) * float.Lerp(1, gain, share)) - PowerCode.Offset;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Vector2 Cell(int x, int y) => (new Vector2(x + 0.5f, y + 0.5f) / step) - new Vector2(0.5f);
}

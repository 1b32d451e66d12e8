using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Fills what a frame does not show: the border that a moved camera lost, and the place from which its print was lifted. It is the one
/// use of the reflectance as content. That is brought to the brightness and colour of the clean frame nearby, or it would end in a seam.
/// </summary>
internal sealed class Gaps
{
    private readonly CanvasFrame frame;
    private readonly Print print;
    private readonly int step;
    private readonly Plane[] gains;
    private readonly byte[] shown;
    private int row;

    [MethodImpl(Kernel)]
    public Gaps(CanvasFrame frame, Print print, Backdrop backdrop, Illumination light, Workspace workspace)
    {
        (this.frame, this.print, step, shown) = (frame, print, backdrop.Grid.Step, workspace.Array<byte>(frame.Width));
        gains = [workspace.PlaneLike(light.Rim), workspace.PlaneLike(light.Rim), workspace.PlaneLike(light.Rim)];
        for (int c = 0; c < 3; c++)
        {
            Vector3 weights = Opponent.Weights(c);
            for (int i = 0; i < light.Rim.Area; i += Count)
            {
                gains[c].Put(i, PowerCode.Gain(light.Frame.Graded.Mixed(weights, i) - light.Light.Mixed(weights, i) - backdrop.Logs.Mixed(weights, i)));
            }
        }
    }

    public void MoveTo(int y)
    {
        Span<byte> flags = shown.AsSpan(0, frame.Width);
        flags.Clear();
        flags[frame.Coverage[y].Start..frame.Coverage[y].End].Fill(1);
        print.Mark(row = y, flags);
    }

    [MethodImpl(Kernel)]
    public void Fill(int channel, float[] codes, float[] reflectance)
    {
        Span<float> cells = gains[channel].Row(row / step);
        Span<byte> flags = shown.AsSpan(0, frame.Width);
        for (int x = 0, skip; (skip = flags[x..].IndexOf((byte)0)) >= 0;)
        {
            for (x += skip; x < flags.Length && flags[x] == 0; x++)
            {
                codes[x] = ((reflectance[x] + PowerCode.Offset) * cells[x / step]) - PowerCode.Offset;
            }
        }
    }
}

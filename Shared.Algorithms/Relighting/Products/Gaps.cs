using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Fills what a frame does not show: the border that a moved camera lost, and the place from which its print was lifted. The
/// reflectance takes its place, and is brought to the brightness and colour of the clean frame nearby, or it would end in a seam.
/// In the sky, <see cref="SkyPatches"/> serves instead.
/// </summary>
internal sealed class Gaps(LitFrame lit, GridColumns columns, Workspace workspace)
{
    private readonly CanvasFrame frame = lit.Frame, picture = lit.Backdrop.Picture;
    private readonly Print print = lit.Print;
    private readonly byte[] shown = workspace.Array<byte>(lit.Frame.Width);
    private readonly float[] filling = workspace.Array<float>(lit.Frame.Width), line = workspace.Array<float>(columns.Grid.Width + 2);
    private readonly SkyPatches? sky = SkyPatches.For(lit, workspace);
    private int row;

    public void MoveTo(int y)
    {
        Span<byte> flags = shown.AsSpan(0, frame.Width);
        flags.Clear();
        flags[frame.Coverage[y].Start..frame.Coverage[y].End].Fill(1);
        print.Mark(row = y, flags);
    }

    /// <param name="gains">The clean frame over the reflectance, as factors on codes.</param>
    [MethodImpl(Kernel)]
    public void Fill(int channel, Plane gains, float[] codes)
    {
        ReadOnlySpan<byte> flags = shown.AsSpan(0, frame.Width);
        (Vector<float> offset, Plane familiar, int step) = (All(PowerCode.Offset), lit.Gain.Familiar, lit.Backdrop.Grid.Step);
        int firstCell = row / step * familiar.Width;
        for (int end = 0, skip; (skip = flags[end..].IndexOf((byte)0)) >= 0;)
        {
            int start = end + skip;
            end = flags[start..].IndexOf((byte)1) is >= 0 and int run ? start + run : flags.Length;

            // Each row's gap is in another page, and so in no cache.
            Prefetch(ref picture[channel][0], ((row + 2) * (nint)frame.Width) + start);
            columns.Line(gains, row, start, end, line);
            for (int x = start & -Count; x < end; x += Count)
            {
                filling.Put(x, MulAdd(picture[channel].FloatsAt((row * frame.Width) + x) + offset, columns.At(x).In(line), -offset));
            }

            // Beyond the frame's edge the row holds that edge, repeated. In fog it is a better guess than the usual scene.
            (int first, int last) = (frame.Coverage[row].Start, frame.Coverage[row].End);
            for (int x = start, cell = start / step; x < end; cell++)
            {
                float share = familiar.Data[firstCell + cell];
                for (int stop = Math.Min((cell + 1) * step, end); x < stop; x++)
                {
                    codes[x] += (filling[x] - codes[x]) * (x >= first && x < last ? 1 : share);
                }
            }

            sky?.Fill(channel, row, start, end, codes);
        }

        foreach ((Rectangle home, Rectangle moved) in print.Boxes)
        {
            if (row >= home.Top && row < home.Bottom)
            {
                sky?.Match(channel, row, home, moved, codes);
            }
        }
    }
}

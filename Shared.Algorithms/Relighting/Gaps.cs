using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Fills what a frame does not show: the border that a moved camera lost, and the place from which its print was lifted. It is the one
/// use of the reflectance as content. That is brought to the brightness and colour of the clean frame nearby, or it would end in a seam.
/// In the sky, <see cref="SkyPatches"/> takes its place.
/// </summary>
internal sealed class Gaps(CanvasFrame frame, Print print, Backdrop backdrop, Illumination light, Workspace workspace)
{
    private readonly byte[] shown = workspace.Array<byte>(frame.Width);
    private readonly float[] gains = workspace.Array<float>(backdrop.Grid.Width);
    private readonly SkyPatches? sky = SkyPatches.For(frame, backdrop, light, workspace);
    private int row;

    public void MoveTo(int y)
    {
        Span<byte> flags = shown.AsSpan(0, frame.Width);
        flags.Clear();
        flags[frame.Coverage[y].Start..frame.Coverage[y].End].Fill(1);
        print.Mark(row = y, flags);
    }

    [MethodImpl(Kernel)]
    public void Fill(int channel, float[] codes)
    {
        ReadOnlySpan<byte> flags = shown.AsSpan(0, frame.Width), reflectance = backdrop.Picture.Row(channel, row);
        (Vector3 weights, int step, int firstCell) = (Opponent.Weights(channel), backdrop.Grid.Step, row / backdrop.Grid.Step * backdrop.Grid.Width);
        for (int end = 0, skip; (skip = flags[end..].IndexOf((byte)0)) >= 0;)
        {
            int start = end + skip;
            end = flags[start..].IndexOf((byte)1) is >= 0 and int run ? start + run : flags.Length;
            for (int cell = start / step; cell * step < end; cell += Count)
            {
                int i = firstCell + cell;
                gains.Put(cell, PowerCode.Gain(light.Frame.Graded.Mixed(weights, i) - light.Light.Mixed(weights, i) - backdrop.Logs.Mixed(weights, i)));
            }

            // Each row's gap is in another page, and so in no cache.
            Prefetch(ref backdrop.Picture[channel][0], ((row + 2) * (nint)frame.Width) + start);
            for (int x = start, cell = start / step; x < end; cell++)
            {
                for (int stop = Math.Min((cell + 1) * step, end); x < stop; x++)
                {
                    codes[x] = ((reflectance[x] + PowerCode.Offset) * gains[cell]) - PowerCode.Offset;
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

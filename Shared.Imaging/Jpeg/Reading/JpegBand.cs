using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>One component's samples in the latest two rows of units, which stay in the cache until they have become pixels.</summary>
internal sealed unsafe class JpegBand
{
    private readonly int rows, width, height;
    private readonly bool isHalfAcross, isHalfDown;
    private readonly short[] weighed, enlarged;

    /// <param name="luma">The component that has the picture's own size.</param>
    public JpegBand(JpegComponent component, JpegComponent luma, JpegHeader header, int shrink, Workspace workspace)
    {
        // In a reduced picture, chroma keeps more of its blocks and needs less enlarging.
        (int across, int down) = (luma.Across / component.Across, luma.Down / component.Down);
        int finer = Math.Min(shrink, Math.Min(across, down));
        (Component, Side, isHalfAcross, isHalfDown) = (component, 8 * finer / shrink, across > finer, down > finer);
        (width, height) = (Parts(header.Width * finer, across * shrink), Parts(header.Height * finer, down * shrink));
        (Stride, rows) = (Parts(header.Width, 8 * luma.Across) * component.Across * Side, 2 * component.Down * Side);
        Patterns = CosinePatterns.Of(Side);
        Samples = workspace.Array<short>(Stride * rows);
        (weighed, enlarged) = (workspace.Array<short>(width + 2), workspace.Array<short>(2 * width));
    }

    public JpegComponent Component { get; }

    /// <summary>Of a decoded block.</summary>
    public int Side { get; }

    public Vector256<float>* Patterns { get; }

    /// <summary>The first coefficient of the latest block, from which the next one's is counted.</summary>
    public int Level { get; set; }

    public int Stride { get; }

    public short[] Samples { get; }

    public static int Parts(int whole, int part) => (whole + part - 1) / part;

    public int StartOf(int row) => (row & (rows - 1)) * Stride;

    /// <summary>A row of the picture, good until the next call. Halved samples lie between their pixels (ITU-T T.871), so the nearer counts threefold.</summary>
    [MethodImpl(Lanes.Kernel)]
    public (short[] Codes, int Start) Row(int y)
    {
        if (!isHalfAcross && !isHalfDown)
        {
            return (Samples, StartOf(y));
        }

        int near = StartOf(isHalfDown ? y / 2 : y), far = isHalfDown ? StartOf(Math.Clamp((y / 2) + (y % 2 * 2) - 1, 0, height - 1)) : near;
        (short[] samples, short[] sums, short[] codes, int count) = (Samples, weighed, enlarged, Vector<short>.Count);
        for (int x = 0; x < width; x += count)
        {
            sums.Put(x + 1, (samples.At(near + x) * 3) + samples.At(far + x));
        }

        (sums[0], sums[width + 1]) = (sums[1], sums[width]);
        for (int x = 0; x < width; x += count)
        {
            if (!isHalfAcross)
            {
                codes.Put(x, (sums.At(x + 1) + new Vector<short>((short)(1 + (y % 2)))) >> 2);
                continue;
            }

            // Halves round up on the left and down on the right, so that neither adds a tint.
            Vector<short> own = sums.At(x + 1) * 3;
            Vector<short> left = (own + sums.At(x) + new Vector<short>(8)) >> 4, right = (own + sums.At(x + 2) + new Vector<short>(7)) >> 4;
            codes.Put(2 * x, Vector.AsVectorInt16(Vector.WidenLower(left) | (Vector.WidenLower(right) << 16)));
            codes.Put((2 * x) + count, Vector.AsVectorInt16(Vector.WidenUpper(left) | (Vector.WidenUpper(right) << 16)));
        }

        return (codes, 0);
    }
}

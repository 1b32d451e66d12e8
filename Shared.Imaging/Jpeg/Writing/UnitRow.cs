using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Imaging;

/// <summary>
/// The samples of one row of minimum coded units, centred on zero: luminance, and the blue and red differences at half the size
/// (ITU-T T.871). The picture's last row and column are repeated into units that overhang.
/// </summary>
internal sealed class UnitRow
{
    /// <summary>Of a unit: four blocks of luminance, and one of each difference.</summary>
    public const int Side = 16;

    private readonly IColourRows picture;

    public UnitRow(IColourRows picture, Workspace workspace)
    {
        (this.picture, Units) = (picture, (picture.Width + Side - 1) / Side);

        // An odd number of cache lines, so that a block's rows fall into different sets of the cache.
        Stride = ((Units + 2) | 1) * Side;
        Samples = workspace.Array<float>(2 * Side * Stride);
    }

    public int Units { get; }

    public int Stride { get; }

    /// <summary>The rows of luminance, then those of blue and those of red.</summary>
    public float[] Samples { get; }

    /// <summary>Where in <see cref="Samples"/> one of a unit's six blocks begins.</summary>
    [MethodImpl(Inline)]
    public int Start(int unit, int block) => block < 4 ? (8 * (block / 2) * Stride) + (Side * unit) + (8 * (block % 2)) : (8 * (block - 2) * Stride) + (8 * unit);

    public void Read(int top)
    {
        float[][] rows = [];
        for (int y = 0; y < Side; y++)
        {
            rows = top + y < picture.Height ? picture.Row(top + y) : rows;
            foreach (float[] row in rows)
            {
                row.AsSpan(picture.Width, Side).Fill(row[picture.Width - 1]);
            }

            Convert(rows[0], rows[1], rows[2], y);
        }
    }

    [MethodImpl(Kernel)]
    private void Convert(float[] red, float[] green, float[] blue, int y)
    {
        (float[] samples, int luma, int blues, int reds, bool isSecond) = (Samples, y * Stride, (Side + (y / 2)) * Stride, (Side + 8 + (y / 2)) * Stride, y % 2 == 1);
        for (int x = 0, end = Units * Side; x < end; x += 2 * Count)
        {
            Vector<float> r0 = Clamp(red.At(x), 0, 255), r1 = Clamp(red.At(x + Count), 0, 255), b0 = Clamp(blue.At(x), 0, 255), b1 = Clamp(blue.At(x + Count), 0, 255);
            Vector<float> y0 = Luma(r0, Clamp(green.At(x), 0, 255), b0), y1 = Luma(r1, Clamp(green.At(x + Count), 0, 255), b1);
            samples.Put(luma + x, y0 - All(128));
            samples.Put(luma + x + Count, y1 - All(128));
            int half = x >> 1;
            samples.Put(blues + half, MulAdd(SumPairs(b0 - y0, b1 - y1), All(0.25f / 1.772f), isSecond ? samples.At(blues + half) : default));
            samples.Put(reds + half, MulAdd(SumPairs(r0 - y0, r1 - y1), All(0.25f / 1.402f), isSecond ? samples.At(reds + half) : default));
        }
    }

    [MethodImpl(Inline)]
    private static Vector<float> Luma(Vector<float> red, Vector<float> green, Vector<float> blue) => MulAdd(red, All(0.299f), MulAdd(green, All(0.587f), blue * 0.114f));
}

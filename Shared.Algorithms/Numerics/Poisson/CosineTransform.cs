using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Numerics;

/// <summary>
/// The type II cosine transform of rows, C[k] = sum of v[x] cos(pi k (x + 1/2) / width), and its inverse. By Makhoul's
/// reordering it takes one Fourier transform of the same length, whose real and imaginary lanes each carry a row.
/// </summary>
internal sealed class CosineTransform
{
    /// <summary>A job transforms one width again and again, and the tables cost as much as many rows.</summary>
    private static CosineTransform? latest;

    private readonly int width;
    private readonly FourierTransform fourier;
    private readonly Vector2[] shifts;

    /// <summary>Where each column goes before the Fourier transform: even ones upwards, then odd ones downwards.</summary>
    private readonly int[] reordered;
    private readonly int[] inOrder;

    private CosineTransform(int width)
    {
        this.width = width;
        fourier = new FourierTransform(width);
        inOrder = [.. Enumerable.Range(0, width)];
        shifts = [.. inOrder.Select(k => ComplexLanes.Turn(-Math.PI * k / (2 * width)))];
        reordered = [.. inOrder.Select(x => x % 2 == 0 ? x / 2 : width - 1 - (x / 2))];
    }

    /// <summary>The most rows that one call transforms.</summary>
    public static int Batch => ComplexLanes.Floats;

    public static CosineTransform Of(int width) => latest is { } known && known.width == width ? known : latest = new(width);

    /// <summary>Transforms up to <see cref="Batch"/> whole rows in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(Span<float> rows)
    {
        using var workspace = new Workspace();
        Span<ComplexLanes> values = Buffer(workspace), spare = Buffer(workspace);
        Gather(rows, values, reordered);
        fourier.Forward(ref values, ref spare);
        spare[0] = values[0];
        for (int k = 1; k < width; k++)
        {
            ComplexLanes a = values[k], b = values[width - k];
            spare[k] = ((a + b) * (shifts[k].X / 2)) + ((a - b).TimesI() * (shifts[k].Y / 2));
        }

        Scatter(spare, rows, inOrder);
    }

    /// <summary>Undoes <see cref="Forward"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inverse(Span<float> rows)
    {
        using var workspace = new Workspace();
        Span<ComplexLanes> values = Buffer(workspace), spare = Buffer(workspace);
        Gather(rows, spare, inOrder);
        float scale = 1f / width;
        values[0] = spare[0] * scale;
        for (int k = 1; k < width; k++)
        {
            values[k] = (spare[k] + spare[width - k].TimesI()) * (shifts[k] * scale);
        }

        fourier.Forward(ref values, ref spare);
        Scatter(values, rows, reordered);
    }

    private Span<ComplexLanes> Buffer(Workspace workspace) =>
        MemoryMarshal.Cast<float, ComplexLanes>(workspace.Array<float>(fourier.BufferLength * Batch).AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<float> rows, Span<ComplexLanes> values, int[] places)
    {
        int count = rows.Length / width;
        if (count < Batch)
        {
            values[..width].Clear();
        }

        for (int x = 0; x < places.Length; x++)
        {
            Span<float> lanes = MemoryMarshal.Cast<ComplexLanes, float>(values.Slice(places[x], 1))[..count];
            for (int row = 0, at = x; row < lanes.Length; row++, at += places.Length)
            {
                lanes[row] = rows[at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ReadOnlySpan<ComplexLanes> values, Span<float> rows, int[] places)
    {
        int count = rows.Length / width;
        for (int x = 0; x < places.Length; x++)
        {
            ReadOnlySpan<float> lanes = MemoryMarshal.Cast<ComplexLanes, float>(values.Slice(places[x], 1))[..count];
            for (int row = 0, at = x; row < lanes.Length; row++, at += places.Length)
            {
                rows[at] = lanes[row];
            }
        }
    }
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;

namespace Evenlight.Algorithms.Survey;

/// <summary>
/// A frame's structure on a coarse grid, without the margins: local contrast, and how much texture there is.
/// It says which frames are worth registering to each other, never whether they fit.
/// </summary>
internal sealed class Descriptor
{
    public const int Columns = 32;
    public const int Rows = 24;
    public const int Length = Maps * MapLength;

    private const int Maps = 2;
    private const int MarginRows = 2;
    private const int MapLength = Columns * (Rows - (2 * MarginRows));

    /// <summary>Stored codes to one unit of a map whose mean square is 1.</summary>
    private const float CodesPerUnit = 28;

    /// <summary>In cells: a little more than the tenth of the width that a nudge may reach.</summary>
    private const int LargestShift = 4;

    /// <summary>Log contrast between blocks that sky and noise do not reach.</summary>
    private const float FaintTexture = 0.006f;

    /// <summary>The share of each row's mean that is removed: all positions of a panning camera have the same horizon.</summary>
    private const float HorizonDiscount = 0.7f;

    private readonly float[] unit = new float[Length];

    [MethodImpl(Lanes.Kernel)]
    public Descriptor(ReadOnlySpan<byte> codes)
    {
        for (int i = 0; i < Length; i++)
        {
            unit[i] = (sbyte)codes[i];
        }

        TensorPrimitives.Divide(unit, Math.Max(TensorPrimitives.Norm(unit), 1), unit);
    }

    /// <param name="logBlocks">The frame's log codes, averaged down to about 120 columns.</param>
    [MethodImpl(Lanes.Kernel)]
    public static byte[] Describe(Plane logBlocks)
    {
        using var workspace = new Workspace();
        Plane detail = workspace.PlaneLike(logBlocks), cells = workspace.Plane(Columns, Rows), map = workspace.PlaneLike(cells);
        var codes = new byte[Length];
        Resample.Resize(logBlocks, cells);
        LocalContrast.Of(cells, map);
        Store(map, codes.AsSpan(0, MapLength));

        Blur.Box(logBlocks, detail, 1);
        for (int i = 0; i < detail.Area; i += Lanes.Count)
        {
            detail.Put(i, System.Numerics.Vector.Abs(detail.At(i) - logBlocks.At(i)));
        }

        Resample.Resize(detail, cells);
        for (int i = 0; i < cells.Area; i += Lanes.Count)
        {
            cells.Put(i, Lanes.Log(cells.At(i) + Lanes.All(FaintTexture)));
        }

        Blur.Box(cells, map, 3);
        TensorPrimitives.Subtract(cells.Pixels, map.Pixels, map.Pixels);
        Store(map, codes.AsSpan(MapLength));
        return codes;
    }

    [MethodImpl(Lanes.Kernel)]
    public static byte[] Mean(IReadOnlyList<byte[]> descriptors)
    {
        var sums = new int[Length];
        foreach (byte[] codes in descriptors)
        {
            for (int i = 0; i < Length; i++)
            {
                sums[i] += (sbyte)codes[i];
            }
        }

        return Array.ConvertAll(sums, sum => (byte)(sbyte)(sum / descriptors.Count));
    }

    /// <summary>The correlation, from -1 to 1.</summary>
    public float Likeness(Descriptor other) => Spans.Dot(unit, other.unit);

    /// <summary>The best correlation over the shifts that a nudge may cause. Some fifty times the work.</summary>
    public float LikenessIfNudged(Descriptor other)
    {
        float best = -1;
        for (int dy = 1 - LargestShift; dy < LargestShift; dy++)
        {
            for (int dx = -LargestShift; dx <= LargestShift; dx++)
            {
                // The few cells that wrap into another row only add noise.
                int shift = (dy * Columns) + dx, length = Length - Math.Abs(shift);
                best = Math.Max(best, Spans.Dot(unit.AsSpan(Math.Max(shift, 0), length), other.unit.AsSpan(Math.Max(-shift, 0), length)));
            }
        }

        return best;
    }

    [MethodImpl(Lanes.Kernel)]
    private static void Store(Plane map, Span<byte> codes)
    {
        for (int y = 0; y < Rows; y++)
        {
            TensorPrimitives.Subtract(map.Row(y), HorizonDiscount * TensorPrimitives.Sum(map.Row(y)) / Columns, map.Row(y));
        }

        Span<float> inner = map.Pixels.Slice(MarginRows * Columns, MapLength);
        float scale = CodesPerUnit * MathF.Sqrt(MapLength) / Math.Max(TensorPrimitives.Norm(inner), 0.01f);
        for (int i = 0; i < MapLength; i++)
        {
            codes[i] = (byte)(sbyte)Math.Clamp(MathF.Round(inner[i] * scale), -127, 127);
        }
    }
}

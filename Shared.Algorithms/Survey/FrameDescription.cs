using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>All that planning knows of a frame before it is registered: about 1.6 KB.</summary>
/// <param name="Structure">The share of the picture between the margins that shows any detail.</param>
/// <param name="Layout">Mean codes on a grid of <see cref="LayoutColumns"/> by <see cref="LayoutRows"/>, between the margins.</param>
/// <param name="TileSums">A checksum of the pixels of each tile between the margins, or 0 for a blank one.</param>
/// <param name="DescriptorCodes">For <see cref="Descriptor"/>.</param>
internal sealed record FrameDescription(
    Tones Tones, Lighting Lighting, Optics Optics, Seam Seam, float Structure, byte[] Layout, uint[] TileSums, byte[] DescriptorCodes)
{
    public const int LayoutColumns = 16;
    public const int LayoutRows = 10;
    public const int TilesAcross = 4;

    /// <summary>The first of its bytes. It changes with any measure.</summary>
    public const byte Version = 2;

    private const int Tiles = TilesAcross * TilesAcross;

    /// <summary>Blocks along the longer side: few enough to average noise away, enough to show a lamp.</summary>
    private const int BlocksAcross = 120;

    /// <summary>Codes between a block and its surroundings; noise and the steps of a smooth sky stay below.</summary>
    private const float FaintestDetail = 0.7f;

    public static FrameDescription Of(Raster colour, ReducedFrame frame)
    {
        using var workspace = new Workspace();
        Plane blocks = BlocksOf(frame, workspace), cells = workspace.Plane(Descriptor.Columns, Descriptor.Rows), coarse = workspace.Plane(LayoutColumns, LayoutRows + 2);
        Resample.Resize(blocks, cells);
        Resample.Resize(cells, coarse);
        var layout = new byte[LayoutColumns * LayoutRows];
        Lanes.Narrow(coarse.Data, LayoutColumns, layout);
        (Tones tones, Lighting lighting) = (Tones.Of(frame), Lighting.Of(colour, frame, blocks));
        if (RoundPicture.Middle(colour, frame) is { } middle)
        {
            using (middle)
            {
                Tones inner = Tones.Of(ReducedFrame.From(middle, middle.Width, middle.Height));
                (tones, lighting) = (tones with { Median = inner.Median, Low = inner.Low, High = inner.High }, lighting with { Top = Lighting.TopOf(middle) });
            }
        }

        float structure = StructureOf(blocks, workspace);
        ReducedFrame.TakeLog(blocks);
        return new(tones, lighting, Optics.Of(frame), Seam.Of(frame), structure, layout, TileSumsOf(frame), Descriptor.Describe(blocks));
    }

    /// <summary>Its <see cref="DescriptorCodes"/> alone.</summary>
    public static byte[] DescriptorOf(ReducedFrame frame)
    {
        using var workspace = new Workspace();
        Plane blocks = BlocksOf(frame, workspace);
        ReducedFrame.TakeLog(blocks);
        return Descriptor.Describe(blocks);
    }

    public static FrameDescription FromBytes(ReadOnlySpan<byte> bytes)
    {
        if (bytes[0] != Version)
        {
            throw new InputException("A frame was surveyed by another version of Evenlight; run the same version everywhere.");
        }

        ReadOnlySpan<byte> arrays = bytes[(1 + Unsafe.SizeOf<Measures>())..];
        Measures measures = MemoryMarshal.Read<Measures>(bytes[1..]);
        const int LayoutEnd = LayoutColumns * LayoutRows, SumsEnd = LayoutEnd + (Tiles * sizeof(uint));
        return new(
            measures.Tones,
            measures.Lighting,
            measures.Optics,
            measures.Seam,
            measures.Structure,
            [.. arrays[..LayoutEnd]],
            [.. MemoryMarshal.Cast<byte, uint>(arrays[LayoutEnd..SumsEnd])],
            [.. arrays[SumsEnd..]]);
    }

    public byte[] ToBytes()
    {
        var measures = new Measures(Tones, Lighting, Optics, Seam, Structure);
        Span<byte> numbers = MemoryMarshal.AsBytes(new Span<Measures>(ref measures));
        return [Version, .. numbers, .. Layout, .. MemoryMarshal.AsBytes(TileSums.AsSpan()), .. DescriptorCodes];
    }

    private static Plane BlocksOf(ReducedFrame frame, Workspace workspace)
    {
        int side = Math.Max((Math.Max(frame.Width, frame.Height) + (BlocksAcross / 2)) / BlocksAcross, 1);
        Plane blocks = workspace.Plane(Math.Max(frame.Width / side, 1), Math.Max(frame.Height / side, 1));
        Resample.Resize(frame.ToPlane(workspace), blocks);
        return blocks;
    }

    [MethodImpl(Lanes.Kernel)]
    private static float StructureOf(Plane blocks, Workspace workspace)
    {
        Plane around = workspace.PlaneLike(blocks);
        Blur.Box(blocks, around, 1);
        int first = Margins.Rows(blocks.Height) * blocks.Width, end = blocks.Area - first, detailed = 0;
        for (int i = first; i < end; i++)
        {
            detailed += MathF.Abs(blocks.Data[i] - around.Data[i]) > FaintestDetail ? 1 : 0;
        }

        return (float)detailed / (end - first);
    }

    [MethodImpl(Lanes.Kernel)]
    private static uint[] TileSumsOf(ReducedFrame frame)
    {
        var sums = new uint[Tiles];
        for (int y = Margins.Rows(frame.Height), width = frame.Width / TilesAcross; !Margins.Contain(y, frame.Height); y += 4)
        {
            for (int column = 0; column < TilesAcross; column++)
            {
                ReadOnlySpan<byte> run = frame.Row(y).Slice(column * width, width);
                ref uint sum = ref sums[(y * TilesAcross / frame.Height * TilesAcross) + column];
                if (!run.IsEmpty && run.ContainsAnyExcept(run[0]))
                {
                    foreach (uint word in MemoryMarshal.Cast<byte, uint>(run))
                    {
                        sum = System.Numerics.BitOperations.Crc32C(sum, word);
                    }
                }
            }
        }

        return sums;
    }

    private readonly record struct Measures(Tones Tones, Lighting Lighting, Optics Optics, Seam Seam, float Structure);
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Evenlight.Algorithms;

/// <summary>All that planning knows of a frame before it is registered: about 1.6 KB.</summary>
/// <param name="Structure">The share of the picture between the margins that shows any detail.</param>
/// <param name="Layout">Mean codes on a grid of <see cref="LayoutColumns"/> by <see cref="LayoutRows"/>, between the margins.</param>
/// <param name="TileSums">A checksum of the pixels of each tile, or 0 for a blank one.</param>
/// <param name="DescriptorCodes">For <see cref="Descriptor"/>.</param>
internal sealed record FrameDescription(
    Tones Tones, Lighting Lighting, Optics Optics, float Structure, byte[] Layout, uint[] TileSums, byte[] DescriptorCodes)
{
    public const int LayoutColumns = 16;
    public const int LayoutRows = 10;

    private const byte Version = 1;
    private const int TilesAcross = 4;
    private const int Tiles = TilesAcross * TilesAcross;

    /// <summary>Blocks along the longer side: few enough to average noise away, enough to show a lamp.</summary>
    private const int BlocksAcross = 120;

    /// <summary>Codes between a block and its surroundings; noise and the steps of a smooth sky stay below.</summary>
    private const float FaintestDetail = 0.7f;

    public static FrameDescription Of(Raster colour, ReducedFrame frame)
    {
        using var workspace = new Workspace();
        int side = Math.Max((Math.Max(frame.Width, frame.Height) + (BlocksAcross / 2)) / BlocksAcross, 1);
        Plane blocks = workspace.Plane(Math.Max(frame.Width / side, 1), Math.Max(frame.Height / side, 1));
        Plane cells = workspace.Plane(Descriptor.Columns, Descriptor.Rows), coarse = workspace.Plane(LayoutColumns, LayoutRows + 2);
        Resample.Resize(frame.ToPlane(workspace), blocks);
        Resample.Resize(blocks, cells);
        Resample.Resize(cells, coarse);
        var layout = new byte[LayoutColumns * LayoutRows];
        Lanes.Narrow(coarse.Data, LayoutColumns, layout);
        Lighting lighting = Lighting.Of(colour, frame, blocks, cells);
        float structure = StructureOf(blocks, workspace);
        ReducedFrame.TakeLog(blocks);
        return new(Tones.Of(frame), lighting, Optics.Of(frame), structure, layout, TileSumsOf(frame), Descriptor.Describe(blocks));
    }

    /// <summary>The first frame's description, with the light and the structure that are usual among all.</summary>
    public static FrameDescription Typical(IReadOnlyList<FrameDescription> frames)
    {
        // Glints pass for lamps, and come only with the sun.
        const float Sunny = 0.8f;
        var values = new float[frames.Count];
        float Median(Func<FrameDescription, float> measure) => At(0.5f, measure);
        float At(float share, Func<FrameDescription, float> measure)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = measure(frames[i]);
            }

            return Quantile.Of(values, share);
        }

        return frames[0] with
        {
            Tones = frames[0].Tones with { Median = Median(frame => frame.Tones.Median), Smeared = Median(frame => frame.Tones.Smeared) },
            Lighting = new(
                At(Sunny, frame => frame.Lighting.Lamps),
                Median(frame => frame.Lighting.Top),
                Median(frame => frame.Lighting.Ground),
                Median(frame => frame.Lighting.Colourfulness),
                Median(frame => frame.Lighting.Warmth)),
            Structure = Median(frame => frame.Structure),
            Layout = [.. Enumerable.Range(0, LayoutColumns * LayoutRows).Select(cell => (byte)Median(frame => frame.Layout[cell]))],
            DescriptorCodes = Descriptor.Mean([.. frames.Select(frame => frame.DescriptorCodes)]),
        };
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
            measures.Structure,
            [.. arrays[..LayoutEnd]],
            [.. MemoryMarshal.Cast<byte, uint>(arrays[LayoutEnd..SumsEnd])],
            [.. arrays[SumsEnd..]]);
    }

    public byte[] ToBytes()
    {
        var measures = new Measures(Tones, Lighting, Optics, Structure);
        Span<byte> numbers = MemoryMarshal.AsBytes(new Span<Measures>(ref measures));
        return [Version, .. numbers, .. Layout, .. MemoryMarshal.AsBytes(TileSums.AsSpan()), .. DescriptorCodes];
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
        for (int y = 0, width = frame.Width / TilesAcross; y < frame.Height; y += 4)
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

    private readonly record struct Measures(Tones Tones, Lighting Lighting, Optics Optics, float Structure);
}

using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>What a subsequence's sample showed beyond its reflectance, on the sample's grid.</summary>
/// <param name="Sky">1 in the sky.</param>
/// <param name="Unrest">How much the tint varies from frame to frame, in log light: high in foliage that changes with the season.</param>
/// <param name="Tone">The reflectance at very low resolution, from which the next subsequence fades.</param>
internal sealed record SampleStatistics(Plane Sky, Plane Unrest, LogImage Tone)
{
    private const int Version = 1;

    /// <summary>Cells of the sample's grid to a cell of <see cref="Tone"/>: too coarse to show a parked car.</summary>
    private const int ToneStep = 12;

    private const int ProbeCells = 1500;

    public static Grid ToneGrid(Grid sampleGrid) => sampleGrid with { Step = ToneStep * sampleGrid.Step };

    /// <param name="scene">The anchor of the frames.</param>
    /// <param name="rgb">The reflectance, as interleaved 16-bit sRGB.</param>
    public static SampleStatistics Of(FrameSample sample, Opponent scene, ushort[] rgb)
    {
        using var workspace = new Workspace();
        using var reflectance = CanvasFrame.From16Bit(rgb, sample.Grid.CanvasWidth, sample.Grid.CanvasHeight);
        LogImage cells = sample.Grid.Logs(reflectance, workspace);
        Grid tone = ToneGrid(sample.Grid);
        return new(
            SkyDetection.Find(scene, sample.Cells),
            UnrestOf(scene, sample.Cells),
            LogImage.From(c => Resample.Resize(cells[c], tone.Width, tone.Height)));
    }

    public static SampleStatistics FromBytes(ReadOnlyMemory<byte> bytes)
    {
        using var reader = new BinaryReader(new ZLibStream(new MemoryStream(bytes.ToArray()), CompressionMode.Decompress));
        int version = reader.ReadInt32();
        if (version != Version)
        {
            throw new InputException($"A subsequence's statistics have format version {version}; this Evenlight reads version {Version}.");
        }

        Plane Read()
        {
            var plane = new Plane(reader.ReadInt32(), reader.ReadInt32());
            reader.ReadExactly(MemoryMarshal.AsBytes(plane.Pixels));
            return plane;
        }

        return new(Read(), Read(), LogImage.From(_ => Read()));
    }

    /// <summary>In zlib: the format's version, then each plane as its width, its height and its floats, little-endian.</summary>
    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new ZLibStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(Version);
            foreach (Plane plane in (Plane[])[Sky, Unrest, Tone.Red, Tone.Green, Tone.Blue])
            {
                writer.Write(plane.Width);
                writer.Write(plane.Height);
                writer.Write(MemoryMarshal.AsBytes(plane.Pixels));
            }
        }

        return bytes.ToArray();
    }

    [MethodImpl(Kernel)]
    private static Plane UnrestOf(Opponent scene, IReadOnlyList<SampleCells> frames)
    {
        // In log light. A larger step is a passing object, and counts no more than this.
        const float LargestStep = 0.4f;
        var unrest = new Plane(scene.Tint.Width, scene.Tint.Height);
        foreach ((Opponent logs, Plane seen) in frames)
        {
            Vector<float> light = All(Probe.Median(Probe.Of(logs, scene, seen, ProbeCells)).Z);
            for (int i = 0; i < unrest.Area; i += Count)
            {
                Vector<float> step = Min(Vector.Abs(logs.Tint.At(i) - scene.Tint.At(i) - light), All(LargestStep));
                unrest.Put(i, MulAdd(step * seen.At(i), All(1f / frames.Count), unrest.At(i)));
            }
        }

        return Blur.Gaussian(unrest, 1);
    }
}

using System.IO.Compression;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Evenlight.Algorithms;

/// <summary>What a subsequence's sample showed beyond its reflectance. Planes are on the sample's grid unless they say otherwise.</summary>
/// <param name="Sky">1 in the sky.</param>
/// <param name="Printed">1 where the camera's print has found its way into the reflectance.</param>
/// <param name="Tone">The reflectance on <see cref="ToneGrid"/>, from which the next subsequence fades.</param>
internal sealed record SampleStatistics(Plane Sky, Plane Printed, Overlay Overlay, Habits Habits, LogImage Tone)
{
    private const int Version = 1;

    /// <summary>Cells of the sample's grid to a cell of <see cref="Tone"/>: too coarse to show a parked car.</summary>
    private const int ToneStep = 12;

    /// <summary>Of the frames. Print that covers a place less often leaves no trace in the median.</summary>
    private const float LeastPrintedShare = 0.3f;

    public static Grid ToneGrid(Grid sampleGrid) => sampleGrid with { Step = ToneStep * sampleGrid.Step };

    /// <param name="rgb">The reflectance, as interleaved 16-bit sRGB.</param>
    public static SampleStatistics Of(FrameSample sample, ushort[] rgb)
    {
        using var workspace = new Workspace();
        using var reflectance = CanvasFrame.From16Bit(rgb, sample.Grid.CanvasWidth, sample.Grid.CanvasHeight);
        LogImage logs = sample.Grid.Logs(reflectance, workspace);
        Grid toneGrid = ToneGrid(sample.Grid);
        LogImage tone = LogImage.From(c => Resample.Resize(logs[c], toneGrid.Width, toneGrid.Height));
        Opponent scene = Opponent.Take(logs);
        Plane sky = SkyDetection.Find(scene, sample.Cells);
        var overlay = Overlay.Of(sample.Inks);
        return new(sky, PrintedCells(sample, overlay, workspace), overlay, Habits.Of(scene, sample.Cells, sky), tone);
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
            var halves = new Half[plane.Area];
            reader.ReadExactly(MemoryMarshal.AsBytes(halves.AsSpan()));
            TensorPrimitives.ConvertToSingle(halves, plane.Pixels);
            return plane;
        }

        return new(Read(), Read(), new(Read()), new(Read(), Read(), Read(), Read()), LogImage.From(_ => Read()));
    }

    /// <summary>In zlib: the format's version, then each plane as its width, its height and its 16-bit floats, little-endian.</summary>
    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new ZLibStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(Version);
            foreach (Plane plane in (Plane[])[Sky, Printed, Overlay.Blocks, .. Habits.Planes, Tone.Red, Tone.Green, Tone.Blue])
            {
                var halves = new Half[plane.Area];
                TensorPrimitives.ConvertToHalf(plane.Pixels, halves);
                writer.Write(plane.Width);
                writer.Write(plane.Height);
                writer.Write(MemoryMarshal.AsBytes(halves.AsSpan()));
            }
        }

        return bytes.ToArray();
    }

    private static Plane PrintedCells(FrameSample sample, Overlay overlay, Workspace workspace)
    {
        Plane count = new(sample.Grid.Width, sample.Grid.Height), one = workspace.PlaneLike(count);
        foreach (Placing placing in sample.Placings)
        {
            one.Pixels.Clear();
            overlay.Draw(placing, sample.Grid, one);
            TensorPrimitives.Add(count.Pixels, one.Pixels, count.Pixels);
        }

        return count.Map(frames => frames >= LeastPrintedShare * sample.Count ? 1 : 0);
    }
}

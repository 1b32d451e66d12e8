using System.Drawing;
using System.IO.Compression;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Evenlight.Algorithms;

/// <summary>What a subsequence's sample showed beyond its reflectance. Planes are on the sample's grid unless they say otherwise.</summary>
/// <param name="Sky">1 in the sky.</param>
/// <param name="Turnover">The share of the frames in which a place showed something other than it usually does.</param>
/// <param name="Tone">The reflectance on <see cref="ToneGrid"/>, from which the next subsequence fades.</param>
internal sealed record SampleStatistics(Plane Sky, Plane Turnover, Overlay Overlay, LogImage Tone)
{
    /// <summary>Files of version 1 are never read: a folder that has them makes its reflectances anew.</summary>
    private const int Version = 2;

    /// <summary>Cells of the sample's grid to a cell of <see cref="Tone"/>: too coarse to show a parked car.</summary>
    private const int ToneStep = 12;

    public static Grid ToneGrid(Grid sampleGrid) => sampleGrid with { Step = ToneStep * sampleGrid.Step };

    public static SampleStatistics Of(CanvasFrame reflectance, Plane sky, Plane turnover, Overlay overlay)
    {
        using var workspace = new Workspace();
        Grid grid = Grid.For(reflectance.Width, reflectance.Height).Coarser, toneGrid = ToneGrid(grid);
        LogImage logs = grid.Logs(reflectance, workspace);
        return new(sky, turnover, overlay, LogImage.From(c => Resample.Resize(logs[c], toneGrid.Width, toneGrid.Height)));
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

        Rectangle[] boxes = [.. Enumerable.Range(0, reader.ReadInt32())
            .Select(_ => new Rectangle(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()))];
        return new(Read(), Read(), new(boxes, Read()), LogImage.From(_ => Read()));
    }

    /// <summary>
    /// In zlib, little-endian: the format's version; the number of the overlay's boxes, and each one's corner and size; then each
    /// plane as its width, its height and its 16-bit floats.
    /// </summary>
    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new ZLibStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(Version);
            writer.Write(Overlay.Boxes.Length);
            Array.ForEach([.. Overlay.Boxes.SelectMany(box => (int[])[box.X, box.Y, box.Width, box.Height])], writer.Write);
            foreach (Plane plane in (Plane[])[Sky, Turnover, Overlay.Opacity, Tone.Red, Tone.Green, Tone.Blue])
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
}

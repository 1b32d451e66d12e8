using System.Drawing;
using System.IO.Compression;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>What a subsequence's sample showed beyond its reflectance. Planes are on the sample's grid unless they say otherwise.</summary>
/// <param name="Sky">1 in the sky.</param>
/// <param name="Turnover">The share of the frames in which a place showed something other than it usually does.</param>
/// <param name="Tone">The reflectance with the look of <paramref name="Aim"/>, on <see cref="ToneGrid"/>. The next subsequence fades from it.</param>
internal sealed record SampleStatistics(Plane Sky, Plane Turnover, Overlay Overlay, LogImage Tone, Aim Aim, LightThumbnail[] Thumbnails)
{
    /// <summary>Version 2 lacks the aim and the thumbnails. Files of version 1 are never read: a folder that has them makes its reflectances anew.</summary>
    private const int Version = 3, OldestVersion = 2;

    /// <summary>Cells of the sample's grid to a cell of <see cref="Tone"/>: too coarse to show a parked car.</summary>
    private const int ToneStep = 12;

    public long Bytes => (8L * Sky.Area) + Thumbnails.Sum(thumbnail => (long)thumbnail.Cells.Length);

    public static Grid ToneGrid(Grid sampleGrid) => sampleGrid with { Step = ToneStep * sampleGrid.Step };

    /// <param name="scene">The reflectance on <paramref name="grid"/>, which is the sample's.</param>
    public static SampleStatistics Of(Grid grid, Scenery scene, Overlay overlay, Aim aim, LightThumbnail[] thumbnails)
    {
        using var workspace = new Workspace();
        Grid toneGrid = ToneGrid(grid);
        Opponent aimed = aim.Apply(scene.Logs, grid, workspace);

        // Of a sky's clean look, only the level that it is steadied towards comes from the subsequence.
        Plane Tone(int channel) => aimed.Channel(channel, workspace).Combine(scene.Sky, (log, sky) => float.Lerp(log, Aim.SkySteadying * (aim.Sky ?? 0), sky));
        return new(scene.Sky, scene.Turnover, overlay, LogImage.From(c => Resample.Resize(Tone(c), toneGrid.Width, toneGrid.Height)), aim, thumbnails);
    }

    public static bool CanRead(byte[] bytes)
    {
        try
        {
            return FromBytes(bytes) is not null;
        }
        catch (Exception failure) when (failure is InputException or InvalidDataException or EndOfStreamException)
        {
            return false;
        }
    }

    public static SampleStatistics FromBytes(ReadOnlyMemory<byte> bytes)
    {
        using var reader = new BinaryReader(new ZLibStream(new MemoryStream(bytes.ToArray()), CompressionMode.Decompress));
        int version = reader.ReadInt32();
        if (version is < OldestVersion or > Version)
        {
            throw new InputException($"A subsequence's statistics have format version {version}; this Evenlight reads versions {OldestVersion} to {Version}.");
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
        var statistics = new SampleStatistics(Read(), Read(), new(boxes, Read()), LogImage.From(_ => Read()), Aim.None, []);
        return version == OldestVersion
            ? statistics
            : statistics with
            {
                Aim = Aim.Read(reader) with { Places = reader.ReadBoolean() ? Opponent.From(_ => Read()) : null },
                Thumbnails = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => LightThumbnail.Read(reader))],
            };
    }

    /// <summary>The same with nothing that could show what lies in an area.</summary>
    /// <param name="area">1 inside it, on the sample's grid.</param>
    public SampleStatistics Without(Plane area)
    {
        Plane Outside(Plane plane) => plane.Combine(area, (value, inside) => value * (1 - inside));
        return new(Outside(Sky), Outside(Turnover), Overlay.None, Tone, Aim with { Places = null }, []);
    }

    /// <summary>
    /// In zlib, little-endian: the format's version; the number of the overlay's boxes, and each one's corner and size; then each
    /// plane as its width, its height and its 16-bit floats; the aim, a byte that says whether it has places, and their three planes;
    /// and the number of thumbnails, and each of them.
    /// </summary>
    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new ZLibStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(Version);
            writer.Write(Overlay.Boxes.Length);
            Array.ForEach([.. Overlay.Boxes.SelectMany(box => (int[])[box.X, box.Y, box.Width, box.Height])], writer.Write);
            Write(writer, Sky, Turnover, Overlay.Opacity, Tone.Red, Tone.Green, Tone.Blue);
            Aim.Write(writer);
            writer.Write(Aim.Places is not null);
            Write(writer, Aim.Places is (Plane brightness, Plane warmth, Plane tint) ? [brightness, warmth, tint] : []);
            writer.Write(Thumbnails.Length);
            Array.ForEach(Thumbnails, thumbnail => thumbnail.Write(writer));
        }

        return bytes.ToArray();
    }

    private static void Write(BinaryWriter writer, params ReadOnlySpan<Plane> planes)
    {
        foreach (Plane plane in planes)
        {
            var halves = new Half[plane.Area];
            TensorPrimitives.ConvertToHalf(plane.Pixels, halves);
            writer.Write(plane.Width);
            writer.Write(plane.Height);
            writer.Write(MemoryMarshal.AsBytes(halves.AsSpan()));
        }
    }
}

using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>What frames are registered to: the median contrast of some frames that agree, and how far each patch can be trusted.</summary>
internal sealed class Reference
{
    private const int Version = 1;

    /// <summary>"ELRF" in the file.</summary>
    private const int Magic = 0x46524C45;

    /// <summary>Stored codes to one unit of contrast, which stays within ±4.</summary>
    private const float CodesPerUnit = 32;

    /// <summary>Patches trusted less are not worth their time.</summary>
    private const float LeastTrust = 0.03f;

    private readonly float[][] trusts;

    /// <param name="trusts">For each level, in the order of <see cref="Patch.Grid"/>.</param>
    public Reference(Plane[] levels, Plane[] whole, float[][] trusts, Homography gridToSource)
    {
        (Levels, Whole, this.trusts, GridToSource) = (levels, whole, trusts, gridToSource);
        Patches = [.. levels.Select((level, index) => Patch.Grid(level.Width, level.Height)
            .Zip(trusts[index])
            .Where(place => place.Second >= LeastTrust)
            .Select(place => new Patch(level, place.First.Left, place.First.Top, place.Second))
            .ToArray())];
        Evidence = Patches[0].Sum(patch => patch.Evidence);
        TypicalEvidence = Patches[0].Length == 0 ? 1 : Patches[0].Sum(patch => patch.Evidence * patch.Evidence) / Evidence;
    }

    /// <summary>A <see cref="ContrastPyramid"/>; zero under overlays and where the user asked to ignore it.</summary>
    public Plane[] Levels { get; }

    /// <summary>The same with what the user asked to ignore, where tears show as well as anywhere.</summary>
    public Plane[] Whole { get; }

    public Patch[][] Patches { get; }

    /// <summary>From the finest level to the full-size pixels of the frame that the reference was founded on.</summary>
    public Homography GridToSource { get; }

    /// <summary>Summed over the finest level's patches.</summary>
    public float Evidence { get; }

    /// <summary>That of one of the patches that matter.</summary>
    public float TypicalEvidence { get; }

    /// <summary>The mean trust over the whole picture, from 0 to 1.</summary>
    public float Substance => trusts[0].Sum() / Math.Max(trusts[0].Length, 1);

    public int Width => Levels[0].Width;

    public int Height => Levels[0].Height;

    public long Bytes => Levels.Union(Whole).Sum(level => 5L * level.Area);

    /// <param name="name">For the message, if the bytes are not a reference.</param>
    public static Reference FromBytes(byte[] bytes, string name)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(bytes));
            if (reader.ReadInt32() != Magic || reader.ReadInt32() != Version)
            {
                throw new InputException($"{name} is not a reference that this version of Evenlight can read.");
            }

            var gridToSource = Homography.FromRows([.. Enumerable.Range(0, 9).Select(_ => reader.ReadDouble())]);
            Plane[] levels = ReadPyramid(reader);
            float[][] trusts = [.. levels.Select(level => Patch.Grid(level.Width, level.Height).Select(_ => reader.ReadSingle()).ToArray())];
            Plane[] whole = ReadPyramid(reader);
            return new(levels, whole.Length == 0 ? levels : whole, trusts, gridToSource);
        }
        catch (EndOfStreamException cause)
        {
            throw new InputException($"The reference {name} is cut short.", cause);
        }
    }

    /// <summary>From a frame's full-size pixels to those of the frame that the reference was founded on.</summary>
    public Homography PoseOf(Homography sourceToReduced, Alignment alignment) =>
        sourceToReduced.Then(alignment.GridToReduced.Inverse()).Then(GridToSource);

    /// <summary>The same with nothing of an area, whose patches are trusted less or not at all.</summary>
    /// <param name="area">Gives it for a level's size and that level's map to the founder's pixels: 1 inside, and 0 outside.</param>
    /// <param name="erases">Whether it goes from <see cref="Whole"/> too.</param>
    public Reference Without(Func<int, int, Homography, Plane> area, bool erases)
    {
        // Local contrast carries what a pixel shows to those around it.
        const int Reach = 3;
        Plane[] visible = [.. Levels.Select((level, i) =>
            area(level.Width, level.Height, ContrastPyramid.ToLevel(i).Inverse().Then(GridToSource)).Dilated(Reach).Map(inside => 1 - inside))];
        Plane[] Masked(Plane[] pyramid) => [.. pyramid.Zip(visible, (level, seen) => level.Combine(seen, (contrast, share) => contrast * share))];

        Plane[] levels = Masked(Levels);
        return new(
            levels,
            !erases ? Whole : Whole == Levels ? levels : Masked(Whole),
            [.. visible.Zip(trusts, (seen, own) => Patch.Grid(seen.Width, seen.Height).Zip(own, (place, trust) => trust * Patch.Clearness(seen, place.Left, place.Top)).ToArray())],
            GridToSource);
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(Version);
        Array.ForEach(GridToSource.ToRows(), writer.Write);
        WritePyramid(writer, Levels);
        Array.ForEach(trusts, level => Array.ForEach(level, writer.Write));
        WritePyramid(writer, Whole == Levels ? [] : Whole);
        return stream.ToArray();
    }

    private static void WritePyramid(BinaryWriter writer, Plane[] levels)
    {
        writer.Write((byte)levels.Length);
        foreach (Plane level in levels)
        {
            writer.Write(level.Width);
            writer.Write(level.Height);
            var codes = new byte[level.Area];
            Lanes.Narrow(level.Map(value => 128 + (CodesPerUnit * value)).Data, 0, codes);
            writer.Write(codes);
        }
    }

    private static Plane[] ReadPyramid(BinaryReader reader) => [.. Enumerable.Range(0, reader.ReadByte()).Select(_ => ReadLevel(reader))];

    private static Plane ReadLevel(BinaryReader reader)
    {
        int width = reader.ReadInt32(), height = reader.ReadInt32();
        if (width <= 0 || height <= 0 || (long)width * height > reader.BaseStream.Length)
        {
            throw new EndOfStreamException();
        }

        var codes = new byte[(width * height) + Plane.Slack];
        reader.BaseStream.ReadExactly(codes, 0, width * height);
        var level = new Plane(width, height);
        Lanes.Widen(codes, 0, level.Area, level.Data);
        return level.Map(code => (code - 128) / CodesPerUnit);
    }
}

using System.Formats.Tar;

namespace Evenlight.Imaging;

/// <summary>A tar file read in place as a folder. A compressed one is read through once to be listed, and once more for its frames.</summary>
internal sealed class TarFolder(PackFile file, Catalogue catalogue) : Pack
{
    /// <summary>Of the spool: how much is kept of the members that a job takes before the one that is wanted, and after it.</summary>
    private const double Behind = 0.3, Ahead = 0.4;

    private readonly Lock gate = new();
    private Layout? known;

    public override Contents List(CancellationToken cancellation)
    {
        (TarIndex index, _, Dictionary<int, long> before, _) = Know(cancellation);
        IEnumerable<string> slowness = index.IsCompressed && NeedsMorePasses(index, before)
            ? ["is larger than the spool and not in time order, so it is read through several times; raise --spool, unpack it with gunzip, or make it with tar --sort=name"]
            : [];
        return new(index.Members.Select(member => new Member(member.Name, member.Bytes, member.ModifiedTicks)), index.Warnings.Concat(slowness), index.IsWhole);
    }

    public override byte[] Read(string name, int most = int.MaxValue)
    {
        (TarIndex index, _, Dictionary<int, long> before, Sweep sweep) = Know(default);
        TarMember member = Find(name);
        ImageLimits.CheckBytes(Math.Min(member.Bytes, most == int.MaxValue ? long.MaxValue : most), MostMemberBytes);
        return Guarded(() =>
        {
            if (index.IsCompressed)
            {
                (long capacity, long own, long all) = (Spool.Shared.Capacity, before[member.Position], before[int.MaxValue]);
                return sweep.Read(name, member.Position, index.Members[^1].Position, position =>
                    all <= capacity || (before[position] >= own - (Behind * capacity) && before[position] <= own + (Ahead * capacity)));
            }

            using FileStream stream = file.Open();
            stream.Position = member.Offset;
            return WholeFile.Read(stream, Math.Min(member.Bytes, most));
        });
    }

    public override Capture CaptureOf(string name) => Know(default).Index.IsCompressed ? Find(name).Capture ?? default : base.CaptureOf(name);

    public override bool HoldsImage(string name) => Know(default).Index.IsCompressed ? Find(name).Capture is not null : base.HoldsImage(name);

    public override void Dispose() => known?.Sweep.Dispose();

    private static bool NeedsMorePasses(TarIndex index, Dictionary<int, long> before)
    {
        long furthest = 0;
        return before[int.MaxValue] > Spool.Shared.Capacity && index.Members.Where(member => member.Capture is not null).Any(member =>
            (furthest = Math.Max(furthest, before[member.Position])) - before[member.Position] > Behind * Spool.Shared.Capacity);
    }

    /// <summary>For each position, the bytes of the members that a job is likely to take earlier. The last position has them all.</summary>
    private static Dictionary<int, long> BytesBefore(List<TarMember> members)
    {
        (Dictionary<int, long> before, long sum) = ([], 0);
        foreach (TarMember member in members.OrderBy(member => member.Capture?.Time).ThenBy(member => member.Name, Comparer<string>.Create(NaturalOrder.CompareSources)))
        {
            (before[member.Position], sum) = (sum, sum + (member.Bytes <= MostMemberBytes ? member.Bytes : 0));
        }

        before[int.MaxValue] = sum;
        return before;
    }

    private TarMember Find(string name) =>
        Know(default).ByName.GetValueOrDefault(name) ?? throw new UnreadableImageException(Unreadable.Missing, "the tar file has no such entry");

    private Layout Know(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (known is null)
            {
                TarIndex index = catalogue.Find<TarIndex>(file.CatalogueName, file.Version)
                    ?? catalogue.Keep(file.CatalogueName, file.Version, Guarded(() => TarIndex.Of(file, cancellation)));
                known = new(index, index.Members.ToDictionary(member => member.Name), index.IsCompressed ? BytesBefore(index.Members) : [], new(file, _ => FromStart(index)));
            }

            return known;
        }
    }

    private IEnumerable<Passing> FromStart(TarIndex index)
    {
        using var reader = new TarReader(TarIndex.Open(file));
        int position = 0;
        foreach (TarMember member in index.Members.Where(member => member.Bytes <= MostMemberBytes))
        {
            TarEntry? entry = null;
            for (; position <= member.Position; position++)
            {
                entry = reader.GetNextEntry() ?? throw new EndOfStreamException();
            }

            yield return new(member.Position, member.Name, () => entry!.Length == member.Bytes ? TarIndex.ContentOf(entry) : throw new InvalidDataException());
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is (IOException and not SourceException) or UnauthorizedAccessException || TarIndex.IsDamage(failure))
        {
            // What was listed could be read then, so the disk has failed or the file has changed. Neither says anything about the entry.
            throw new UnreadableImageException(Unreadable.Missing, $"the tar file could not be read ({WholeFile.Cause(failure, file.Path)})", failure);
        }
    }

    private sealed record Layout(TarIndex Index, Dictionary<string, TarMember> ByName, Dictionary<int, long> Before, Sweep Sweep);
}

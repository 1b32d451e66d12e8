namespace Evenlight.Imaging;

/// <summary>Keeps the packs that were used last open. One that is put aside is closed when its last user is done.</summary>
internal sealed class OpenPacks(Catalogue catalogue) : IDisposable
{
    /// <summary>Work goes through an archive in order, so only a few packs are in use at a time.</summary>
    private const int Most = 4;

    private readonly Lock gate = new();

    /// <summary>The longest unused first.</summary>
    private readonly List<Entry> open = [];

    public T Use<T>(PackFile file, Func<Pack, T> use)
    {
        Entry entry;
        lock (gate)
        {
            entry = open.Find(each => each.File == file) ?? new(file, new(() => Pack.Open(file, catalogue)));
            entry.Users++;
            open.Remove(entry);
            open.Add(entry);
            PutAside(open.Count > Most ? open[0] : null);
        }

        bool isStale = false;
        try
        {
            return use(entry.Pack.Value);
        }
        catch (UnreadableImageException failure) when (failure.InnerException is IOException || !entry.Pack.IsValueCreated)
        {
            // After a share has dropped out, its handles stay stale.
            isStale = true;
            throw;
        }
        finally
        {
            lock (gate)
            {
                entry.Users--;
                PutAside(isStale || !open.Contains(entry) ? entry : null);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            open.ToList().ForEach(PutAside);
        }
    }

    private void PutAside(Entry? entry)
    {
        open.Remove(entry!);
        if (entry is { Users: 0, Pack.IsValueCreated: true })
        {
            entry.Pack.Value.Dispose();
        }
    }

    private sealed class Entry(PackFile file, Lazy<Pack> pack)
    {
        public PackFile File => file;

        public Lazy<Pack> Pack => pack;

        public int Users { get; set; }
    }
}

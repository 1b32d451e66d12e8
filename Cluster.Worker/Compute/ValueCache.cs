namespace Evenlight.Worker;

/// <summary>Values that tasks share, dropped when least recently used. Threads that wait for one help to make it.</summary>
internal sealed class ValueCache(ComputeThreads threads, long capacity)
{
    /// <summary>Kept whatever their size: a task uses a few values for every frame, and would otherwise remake them each time.</summary>
    private const int FewestKept = 3;

    private readonly Lock gate = new();
    private readonly Dictionary<string, Entry> entries = [];
    private long clock;
    private long heldBytes;

    public T Get<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class
    {
        while (true)
        {
            Entry? entry;
            bool isMine = false;
            lock (gate)
            {
                if (!entries.TryGetValue(key, out entry))
                {
                    Entry made = entry = entries[key] = new();
                    made.Making = new(1, _ => Fill(key, made, make, bytesOf));
                    isMine = true;
                }

                entry.LastUse = ++clock;
                if (entry.Value is T value)
                {
                    return value;
                }
            }

            try
            {
                if (entry.Making is { } making)
                {
                    threads.Finish(making);
                }

                return (T)entry.Value!;
            }
            catch (Exception failure) when (!isMine && failure is not InvalidCastException)
            {
                // The task that was making it may merely have been recalled, so this one tries for itself.
            }
        }
    }

    private void Fill<T>(string key, Entry entry, Func<T> make, Func<T, long> bytesOf)
        where T : class
    {
        try
        {
            T value = make();
            long bytes = bytesOf(value);
            lock (gate)
            {
                (entry.Value, entry.Bytes, entry.LastUse) = (value, bytes, ++clock);
                entry.Making = null;
                heldBytes += bytes;
                Evict();
            }
        }
        catch
        {
            lock (gate)
            {
                entries.Remove(key);
            }

            throw;
        }
    }

    private void Evict()
    {
        var oldestFirst = entries.Where(pair => pair.Value.Value is not null).OrderBy(pair => pair.Value.LastUse).SkipLast(FewestKept);
        foreach ((string key, Entry entry) in oldestFirst.TakeWhile(_ => heldBytes > capacity))
        {
            entries.Remove(key);
            heldBytes -= entry.Bytes;
        }
    }

    private sealed class Entry
    {
        /// <summary>Dropped once the value is made, since it holds on to the task that made it.</summary>
        public SharedLoop? Making { get; set; }

        public object? Value { get; set; }

        public long Bytes { get; set; }

        public long LastUse { get; set; }
    }
}

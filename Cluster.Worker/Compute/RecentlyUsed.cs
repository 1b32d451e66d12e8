namespace Evenlight.Worker;

/// <summary>Values by key within a capacity in bytes; the least recently used go first. For any number of threads.</summary>
/// <param name="fewest">Entries that stay whatever their size.</param>
internal sealed class RecentlyUsed<T>(long capacity, int fewest, int most)
    where T : class
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, LinkedListNode<(string Key, T Value, long Bytes)>> entries = [];
    private readonly LinkedList<(string Key, T Value, long Bytes)> oldestFirst = [];
    private long heldBytes;

    public T? Use(string key)
    {
        lock (gate)
        {
            if (entries.TryGetValue(key, out var node))
            {
                oldestFirst.Remove(node);
                oldestFirst.AddLast(node);
            }

            return node?.Value.Value;
        }
    }

    public T? Take(string key)
    {
        lock (gate)
        {
            return entries.ContainsKey(key) ? Remove(key) : null;
        }
    }

    public void DropAll(string keyStart)
    {
        lock (gate)
        {
            entries.Keys.Where(key => key.StartsWith(keyStart, StringComparison.Ordinal)).ToList().ForEach(key => Remove(key));
        }
    }

    /// <summary>Returns the values that no longer have a place, the key's earlier one included.</summary>
    public List<T> Add(string key, T value, long bytes)
    {
        lock (gate)
        {
            List<T> dropped = entries.ContainsKey(key) ? [Remove(key)] : [];
            entries[key] = oldestFirst.AddLast((key, value, bytes));
            heldBytes += bytes;
            while (entries.Count > most || (heldBytes > capacity && entries.Count > fewest))
            {
                dropped.Add(Remove(oldestFirst.First!.Value.Key));
            }

            return dropped;
        }
    }

    private T Remove(string key)
    {
        entries.Remove(key, out var node);
        oldestFirst.Remove(node!);
        heldBytes -= node!.Value.Bytes;
        return node.Value.Value;
    }
}

namespace Evenlight.Worker;

/// <summary>Values that tasks share. Each is made once, and threads that wait for one help to make it.</summary>
internal sealed class ValueCache(ComputeThreads threads, long capacity)
{
    /// <summary>Kept whatever their size: a backdrop and the tone that it fades from, which every task would otherwise remake.</summary>
    private const int FewestKept = 2;

    /// <summary>Several windows of frames; the survey's small values are of no use after that.</summary>
    private const int MostKept = 2000;

    private readonly Lock gate = new();
    private readonly RecentlyUsed<object> values = new(capacity, FewestKept, MostKept);
    private readonly Dictionary<string, SharedLoop> underWay = [];

    public T Get<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class
    {
        T? made = null;
        while (made is null)
        {
            SharedLoop? making;
            bool isMine;
            lock (gate)
            {
                if (values.Use(key) is { } value)
                {
                    return (T)value;
                }

                isMine = !underWay.TryGetValue(key, out making);
                making = underWay[key] = making ?? new(1, 1, _ => made = Make(key, make, bytesOf));
            }

            try
            {
                threads.Finish(making);
            }
            catch (Exception) when (!isMine)
            {
                // The task that was making it may merely have been recalled, so this one tries for itself.
            }
        }

        return made;
    }

    public object? Take(string key) => values.Take(key);

    /// <summary>The key of one job's value.</summary>
    public static string KeyOf(long job, string key) => $"{job} {key}";

    public void Forget(long job) => values.DropAll(KeyOf(job, ""));

    private T Make<T>(string key, Func<T> make, Func<T, long> bytesOf)
        where T : class
    {
        try
        {
            T value = make();
            values.Add(key, value, bytesOf(value));
            return value;
        }
        finally
        {
            lock (gate)
            {
                underWay.Remove(key);
            }
        }
    }
}

namespace Evenlight.Viewing;

internal static class Sequences
{
    /// <summary>Groups neighbours with one key, holding one group at a time.</summary>
    public static IEnumerable<List<T>> Runs<T, TKey>(this IEnumerable<T> items, Func<T, TKey> keyOf)
    {
        List<T> run = [];
        foreach (T item in items)
        {
            if (run.Count > 0 && !EqualityComparer<TKey>.Default.Equals(keyOf(item), keyOf(run[0])))
            {
                yield return run;
                run = [];
            }

            run.Add(item);
        }

        if (run.Count > 0)
        {
            yield return run;
        }
    }

    /// <summary>At most so many, at even steps from the first to the last.</summary>
    public static IReadOnlyList<T> EvenlySpread<T>(this IReadOnlyList<T> items, int most) => most >= items.Count ? items
        : [.. Enumerable.Range(0, most).Select(i => items[(int)Math.Round((double)i * (items.Count - 1) / Math.Max(most - 1, 1))])];

    public static IEnumerable<T> WithLastRepeated<T>(this IEnumerable<T> items, int times)
    {
        IEnumerable<T> repeats = [];
        foreach (T item in items)
        {
            repeats = Enumerable.Repeat(item, times);
            yield return item;
        }

        foreach (T item in repeats)
        {
            yield return item;
        }
    }

    /// <summary>Maps a few items at a time on all the given cores, and keeps their order.</summary>
    public static IEnumerable<TResult> InParallel<T, TResult>(this IEnumerable<T> items, int atOnce, Algorithms.Cores cores, Func<T, TResult> map) =>
        items.Chunk(atOnce).SelectMany(chunk =>
        {
            var results = new TResult[chunk.Length];
            cores.For(chunk.Length, i => results[i] = map(chunk[i]));
            return results;
        });
}

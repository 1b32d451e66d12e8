namespace Evenlight.Algorithms;

/// <summary>The threads that a method may spread its work over. A result never depends on how many there are.</summary>
internal abstract class Cores
{
    /// <summary>The calling thread alone.</summary>
    public static Cores One { get; } = new Serial();

    /// <summary>The .NET thread pool. Not for a cluster node, whose heartbeats need that pool.</summary>
    public static Cores All { get; } = new Pooled();

    /// <summary>Runs <paramref name="body"/> for 0 to <paramref name="count"/> - 1 in any order, and rethrows its first exception.</summary>
    public abstract void For(int count, Action<int> body);

    /// <summary>Makes two things, side by side if a thread is free.</summary>
    public (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst First, TSecond Second) made = default;
        Action[] steps = [() => made.First = first(), () => made.Second = second()];
        For(steps.Length, step => steps[step]());
        return made;
    }

    /// <summary>Runs <paramref name="body"/> with the first row and the row past the last of each strip.</summary>
    public void ForStrips(int rows, int rowsPerStrip, Action<int, int> body) =>
        For((rows + rowsPerStrip - 1) / rowsPerStrip, strip => body(strip * rowsPerStrip, Math.Min(rows, (strip + 1) * rowsPerStrip)));

    private sealed class Serial : Cores
    {
        public override void For(int count, Action<int> body)
        {
            for (int i = 0; i < count; i++)
            {
                body(i);
            }
        }
    }

    private sealed class Pooled : Cores
    {
        public override void For(int count, Action<int> body)
        {
            try
            {
                Parallel.For(0, count, body);
            }
            catch (AggregateException failure)
            {
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
            }
        }
    }
}

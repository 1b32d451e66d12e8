using System.Runtime.ExceptionServices;

namespace Evenlight.Worker;

/// <summary>A loop whose steps several threads take one at a time.</summary>
/// <param name="mostThreads">That may take any. A thread stays until no step is left, so the first that come are all that do.</param>
internal sealed class SharedLoop(int count, int mostThreads, Action<int> body)
{
    [ThreadStatic]
    private static SharedLoop? current;

    /// <summary>The loop in whose body this one was made.</summary>
    private readonly SharedLoop? parent = current;
    private int joined;
    private int taken;
    private int ended;
    private ExceptionDispatchInfo? failure;

    /// <summary>For another thread.</summary>
    public bool HasSteps => Volatile.Read(ref taken) < count && Volatile.Read(ref joined) < mostThreads;

    public bool IsDone => Volatile.Read(ref ended) == count;

    public bool IsWithin(SharedLoop outer) => this == outer || (parent?.IsWithin(outer) ?? false);

    /// <summary>Takes steps until none is left. True for the thread that ends the last one.</summary>
    public bool Run()
    {
        if (Interlocked.Increment(ref joined) > mostThreads)
        {
            return false;
        }

        SharedLoop? before = current;
        current = this;
        bool endedLast = false;
        for (int step; (step = Interlocked.Increment(ref taken) - 1) < count;)
        {
            try
            {
                if (failure is null)
                {
                    body(step);
                }
            }
            catch (Exception thrown)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
            }

            endedLast = Interlocked.Increment(ref ended) == count;
        }

        current = before;
        return endedLast;
    }

    public void ThrowIfFailed() => failure?.Throw();
}

using System.Runtime.ExceptionServices;

namespace Evenlight.Worker;

/// <summary>A loop whose steps several threads take one at a time.</summary>
internal sealed class SharedLoop(int count, Action<int> body)
{
    [ThreadStatic]
    private static SharedLoop? current;

    /// <summary>The loop in whose body this one was made.</summary>
    private readonly SharedLoop? parent = current;
    private int taken;
    private int ended;
    private ExceptionDispatchInfo? failure;

    public bool HasSteps => Volatile.Read(ref taken) < count;

    public bool IsDone => Volatile.Read(ref ended) == count;

    public bool IsWithin(SharedLoop outer) => this == outer || (parent?.IsWithin(outer) ?? false);

    /// <summary>Takes steps until none is left. True for the thread that ends the last one.</summary>
    public bool Run()
    {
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

using System.Diagnostics;
using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>
/// Dedicated threads, which leave the thread pool to the heartbeats. Each starts the most urgent waiting task that fits
/// in memory; with none to start, it helps with the loops of the running ones.
/// </summary>
internal sealed class ComputeThreads : Cores, IDisposable
{
    /// <summary>A cancelled task stops at its next step; one that does not is left behind.</summary>
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(2);

    private readonly object gate = new();
    private readonly Thread[] threads;
    private readonly long taskMemory;
    private readonly List<Waiting> waiting = [];
    private readonly List<SharedLoop> loops = [];
    private long grantedMemory;
    private int running;
    private bool stopping;

    /// <summary>Kernels are compiled by one idle thread at a time, and only once a task has shown that they will be needed.</summary>
    private bool hasRun, isWarming, isWarm;

    private int sleeping;
    private long lastChange = Stopwatch.GetTimestamp();
    private long busyTicks;
    private long allTicks;

    public ComputeThreads(int count, long taskMemory)
    {
        this.taskMemory = taskMemory;
        threads = [.. Enumerable.Range(0, count).Select(n => new Thread(Serve) { IsBackground = true, Name = $"compute {n}" })];
        Array.ForEach(threads, thread => thread.Start());
    }

    /// <summary>Runs a task once a thread and its memory are free. One larger than all the memory runs alone.</summary>
    public Task<T> RunAsync<T>(Stage stage, long memory, Func<T> task)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Run()
        {
            try
            {
                outcome.SetResult(task());
            }
            catch (Exception failure)
            {
                outcome.SetException(failure);
            }
        }

        Change(() => waiting.Insert(waiting.FindLastIndex(other => other.Stage >= stage) + 1, new(stage, memory, Run)));
        return outcome.Task;
    }

    public override void For(int count, Action<int> body) => For(count, threads.Length, body);

    /// <param name="mostThreads">That may work on it at once.</param>
    public void For(int count, int mostThreads, Action<int> body)
    {
        if (count <= 1 || threads.Length == 1)
        {
            One.For(count, body);
            return;
        }

        var loop = new SharedLoop(count, mostThreads, body);
        Change(() => loops.Add(loop));
        try
        {
            Finish(loop);
        }
        finally
        {
            lock (gate)
            {
                loops.Remove(loop);
            }
        }
    }

    /// <summary>
    /// Works on a loop, and on those nested in it, until it is done. Unrelated loops are left alone: one of their steps
    /// might wait for a cached value that this very thread is in the middle of making.
    /// </summary>
    public void Finish(SharedLoop loop)
    {
        for (SharedLoop? next = loop; next is not null;)
        {
            Help(next);
            lock (gate)
            {
                while ((next = loops.Find(other => other.HasSteps && other.IsWithin(loop))) is null && !loop.IsDone)
                {
                    Sleep();
                }
            }
        }

        loop.ThrowIfFailed();
    }

    /// <summary>The busy part of the threads' time since the last call.</summary>
    public double TakeLoad()
    {
        lock (gate)
        {
            Account();
            double load = allTicks == 0 ? 0 : Math.Clamp((double)busyTicks / allTicks, 0, 1);
            (busyTicks, allTicks) = (0, 0);
            return load;
        }
    }

    public void Dispose()
    {
        Change(() => stopping = true);
        long start = Stopwatch.GetTimestamp();
        foreach (Thread thread in threads)
        {
            thread.Join((int)Math.Max(0, (StopPatience - Stopwatch.GetElapsedTime(start)).TotalMilliseconds));
        }
    }

    private void Serve()
    {
        while (Next() is { } step)
        {
            step();
        }
    }

    private Action? Next()
    {
        lock (gate)
        {
            for (; !stopping; Sleep())
            {
                if (waiting.Find(task => running == 0 || grantedMemory + task.Memory <= taskMemory) is { } task)
                {
                    waiting.Remove(task);
                    (running, grantedMemory, hasRun) = (running + 1, grantedMemory + task.Memory, true);
                    return () =>
                    {
                        task.Run();
                        Change(() => (running, grantedMemory) = (running - 1, grantedMemory - task.Memory));
                    };
                }

                if (loops.Find(loop => loop.HasSteps) is { } open)
                {
                    return () => Help(open);
                }

                if (hasRun && !isWarming && !isWarm)
                {
                    isWarming = true;
                    return WarmUp;
                }
            }

            return null;
        }
    }

    private void WarmUp()
    {
        bool hasMore = KernelWarmUp.Step();
        lock (gate)
        {
            (isWarming, isWarm) = (false, !hasMore);
        }
    }

    private void Help(SharedLoop loop)
    {
        if (loop.Run())
        {
            lock (gate)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }

    private void Sleep()
    {
        Account();
        sleeping++;
        Monitor.Wait(gate);
        Account();
        sleeping--;
    }

    private void Account()
    {
        long now = Stopwatch.GetTimestamp();
        busyTicks += (now - lastChange) * (threads.Length - sleeping);
        allTicks += (now - lastChange) * threads.Length;
        lastChange = now;
    }

    private sealed record Waiting(Stage Stage, long Memory, Action Run);
}

using Evenlight.Messages;
using Evenlight.Worker;

namespace Evenlight.Job.Tests;

public sealed class ComputeTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly ComputeThreads threads = new(count: 3, taskMemory: 100);

    public void Dispose() => threads.Dispose();

    [Fact]
    public async Task Idle_threads_help_with_the_loop_of_one_task()
    {
        using var allThree = new Barrier(3);

        await RunAsync(() => threads.For(3, _ => Assert.True(allThree.SignalAndWait(Patience) && !Thread.CurrentThread.IsThreadPoolThread)));
    }

    [Fact]
    public async Task A_task_gets_no_more_threads_than_its_memory_allows()
    {
        var work = new ReconstructWork(new(6000, 4000), [], ReflectanceMethod.Weiss, [], false, "a", "b", []);
        int allowed = MemoryGrant.Threads(work, ComputeLimits.For(8, 700L << 20).TaskMemory);
        using var context = new TaskContext(null!, threads, new(threads, 0), 0, allowed, "", default);
        var helpers = new int[40];
        await RunAsync(() => context.For(helpers.Length, step =>
        {
            helpers[step] = Environment.CurrentManagedThreadId;
            Thread.Sleep(2);
        }));

        Assert.DoesNotContain(0, helpers);
        Assert.InRange(helpers.Distinct().Count(), 1, 2);
    }

    [Fact]
    public async Task Nested_loops_of_many_tasks_run_each_step_once()
    {
        int[] counts = new int[20 * 15 * 9];

        await Task.WhenAll(Enumerable.Range(0, 20).Select(task =>
            RunAsync(() => threads.For(15, row => threads.For(9, column => Interlocked.Increment(ref counts[(((task * 15) + row) * 9) + column]))))));

        Assert.All(counts, count => Assert.Equal(1, count));
    }

    [Fact]
    public Task The_exception_of_a_step_reaches_the_task() => Assert.ThrowsAsync<DivideByZeroException>(
        () => RunAsync(() => threads.For(100, step => _ = 1 / (step - 50))));

    [Fact]
    public async Task Two_large_tasks_never_run_together_while_a_small_one_passes()
    {
        using var finish = new ManualResetEventSlim();
        Task first = RunAsync(() => finish.Wait(Patience), memory: 80);
        Task second = RunAsync(() => Assert.True(finish.IsSet), memory: 150);

        await RunAsync(() => { }, memory: 20);
        finish.Set();

        await Task.WhenAll(first, second);
    }

    [Fact]
    public async Task A_cached_value_is_made_once_and_those_who_wait_help_to_make_it()
    {
        var cache = new ValueCache(threads, capacity: 100);
        using Barrier asking = new(3), making = new(3);
        int made = 0;
        string Make()
        {
            threads.For(3, _ => Assert.True(making.SignalAndWait(Patience)));
            return $"made {Interlocked.Increment(ref made)}";
        }

        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => RunAsync(() =>
        {
            asking.SignalAndWait(Patience);
            Assert.Equal("made 1", cache.Get("key", Make, _ => 1));
        })));
    }

    [Fact]
    public void The_cache_drops_the_least_recently_used_and_keeps_no_failure()
    {
        var cache = new ValueCache(threads, capacity: 40);
        List<string> made = [];
        Assert.Throws<IOException>(() => cache.Get<string>("a", () => throw new IOException(), _ => 0));

        foreach (string key in "a b c d a e a b".Split(' '))
        {
            cache.Get(key, () => { made.Add(key); return key; }, _ => 10);
        }

        Assert.Equal("a b c d e b", string.Join(' ', made));
    }

    [Fact]
    public void The_disk_cache_stays_within_its_capacity_and_survives_a_cleaner()
    {
        using var folder = new TempFolder();
        var cache = new DiskCache(folder.Root, capacity: 25);
        cache.Add("a", new byte[10]);
        cache.Add("b", new byte[10]);
        cache.Read("a");

        cache.Add("c", new byte[10]);
        cache.Add("huge", new byte[26]);

        Assert.Equal(["a", "c"], new[] { "a", "b", "c", "huge" }.Where(cache.Holds));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
        Array.ForEach(Directory.GetFiles(folder.Root), File.Delete);
        Assert.Null(cache.Read("a"));
    }

    [Fact]
    public void A_worker_removes_the_folder_of_a_killed_one_but_not_of_a_living_one()
    {
        using var parent = new TempFolder();
        using var living = new WorkerFolder(parent.Root);
        string killed = Directory.CreateDirectory(parent["evenlight-worker-killed"]).FullName;
        File.WriteAllText(Path.Combine(killed, "in-use"), "");
        foreach (string folder in OperatingSystem.IsWindows() ? [killed] : new[] { killed, living.Root })
        {
            File.SetLastWriteTimeUtc(Path.Combine(folder, "in-use"), DateTime.UtcNow.AddHours(-1));
        }

        new WorkerFolder(parent.Root).Dispose();

        Assert.Equal([living.Root], Directory.GetDirectories(parent.Root));
    }

    private Task<bool> RunAsync(Action task, long memory = 0) => threads.RunAsync(Stage.Relight, memory, () =>
    {
        task();
        return true;
    }).WaitAsync(Patience);
}

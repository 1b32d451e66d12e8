using Akka.Actor;
using Akka.Cluster;
using Akka.Hosting;
using Evenlight.Hosting;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <param name="Archive">A mount of the seed's archive.</param>
/// <param name="Output">A mount of its output folder.</param>
internal sealed record WorkerOptions(
    string Name,
    HostPort Join,
    Credentials? Credentials,
    ComputeLimits Limits,
    string? Archive,
    string CacheFolder,
    long CacheBytes,
    string? Output = null);

/// <summary>
/// A worker's process: it waits for a seed, works for it, and waits for the next. A restarted seed forms a new cluster,
/// which only a new actor system can join, so each turn has its own, and its own caches.
/// </summary>
internal sealed class WorkerNode(WorkerOptions options, RunTask run, Action<string> announce)
{
    private static readonly TimeSpan KnockInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>After four missed roll calls the worker asks whether the seed is still there, which is quicker than waiting to be sure.</summary>
    private static readonly TimeSpan Doubt = TimeSpan.FromSeconds(2);

    /// <summary>Allows for a cold start on a busy machine.</summary>
    private static readonly TimeSpan LongestJoin = TimeSpan.FromSeconds(20);

    private volatile WorkerSession? session;

    /// <summary>Whether a seed is giving it work.</summary>
    public bool IsEnrolled => session?.Enrolled.Task.IsCompleted ?? false;

    /// <summary>Returns once the worker has been drained, by <paramref name="drain"/> or from the seed.</summary>
    public async Task RunAsync(CancellationToken drain)
    {
        // This would otherwise fail only when a seed turns up, which may be days later.
        new WorkerFolder(options.CacheFolder).Dispose();

        for (Guid? ended = null; !drain.IsCancellationRequested;)
        {
            using var seed = new SeedClient(options.Join, options.Credentials);
            if (await WaitForSeedAsync(seed, ended, drain) is not { } invitation)
            {
                return;
            }

            Dismiss? dismissal = await ServeAsync(seed, invitation, drain);
            if (dismissal is { Drained: true })
            {
                return;
            }

            ended = dismissal is null ? null : invitation.Seed;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <param name="ended">A seed that has finished its job, and may answer a moment longer.</param>
    private async Task<Invitation?> WaitForSeedAsync(SeedClient seed, Guid? ended, CancellationToken drain)
    {
        for (bool first = true; !drain.IsCancellationRequested; first = false)
        {
            try
            {
                if (await seed.KnockAsync(options.Name, drain) is { } invitation && invitation.Seed != ended)
                {
                    return invitation;
                }
            }
            catch (Exception failure) when (failure is TimeoutException or OperationCanceledException)
            {
                // The seed's machine may be off.
            }

            if (first)
            {
                announce($"Waiting for a seed at {options.Join}.");
            }

            await Task.Delay(KnockInterval, drain).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return null;
    }

    /// <summary>Null if the seed was lost.</summary>
    private async Task<Dismiss?> ServeAsync(SeedClient seed, Invitation invitation, CancellationToken drain)
    {
        using var folder = new WorkerFolder(options.CacheFolder);
        WorkerSession? current = null;
        void Warn(string sentence)
        {
            announce(sentence);
            current?.Warnings.Enqueue(sentence);
        }

        using var mounts = new Mounts(options.Archive, options.Output, Warn);
        using var computer = new Computer(options.Limits, folder.Root, run);
        var depot = new RemoteDepot(seed, new(folder.Root, options.CacheBytes), mounts);
        current = new WorkerSession(options.Name, $"{invitation.Address}/user/{ClusterMember.GatewayName}", computer, depot.OpenAsync, announce);

        var cluster = Address.Parse(invitation.Address);
        await using ActorHost host = await ActorHost.StartAsync(
            (Action<AkkaConfigurationBuilder>)ClusterMember.ForWorker(cluster, options.Credentials).AddTo + current.AddActors);
        Cluster.Get(host.System).Join(cluster);
        using CancellationTokenRegistration draining = drain.Register(() =>
        {
            announce("Finishing the running tasks before leaving; a second signal stops at once.");
            host.Actors.Get<WorkerActor>().Tell(new AskToLeave());
        });

        session = current;
        try
        {
            return await EnrolAsync(current, seed, invitation, drain) ? await WatchAsync(current, seed, invitation) : null;
        }
        finally
        {
            session = null;
        }
    }

    private async Task<bool> EnrolAsync(WorkerSession current, SeedClient seed, Invitation invitation, CancellationToken drain)
    {
        while (!await EndsSoonAsync(current.Enrolled.Task))
        {
            if (drain.IsCancellationRequested || (current.Silence > Doubt && await IsGoneAsync(seed, invitation)))
            {
                return false;
            }

            if (current.Silence > LongestJoin)
            {
                announce($"The seed answers at {options.Join} but not at its cluster address {invitation.Address}; "
                    + "open that port, or give the seed --advertise with an address that this machine can reach.");
                return false;
            }
        }

        announce($"Joined the seed at {options.Join} as {options.Name}.");
        return true;
    }

    private async Task<Dismiss?> WatchAsync(WorkerSession current, SeedClient seed, Invitation invitation)
    {
        while (!await EndsSoonAsync(current.Dismissed.Task))
        {
            if (current.Silence.TotalSeconds > invitation.LostAfterSeconds || (current.Silence > Doubt && await IsGoneAsync(seed, invitation)))
            {
                announce("Lost the seed.");
                return null;
            }
        }

        Dismiss dismissal = await current.Dismissed.Task;
        announce(dismissal.Drained ? "Drained." : "The job has ended.");
        return dismissal;
    }

    private static async Task<bool> EndsSoonAsync(Task task) => await Task.WhenAny(task, Task.Delay(KnockInterval)) == task;

    private async Task<bool> IsGoneAsync(SeedClient seed, Invitation invitation)
    {
        try
        {
            return (await seed.KnockAsync(options.Name, CancellationToken.None))?.Seed != invitation.Seed;
        }
        catch (TimeoutException)
        {
            return false;
        }
    }
}

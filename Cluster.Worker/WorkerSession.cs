using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using Akka.Hosting;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>One worker's time with one seed: what its actor needs, and what the process around it can see of it.</summary>
/// <param name="SeedPath">The actor that takes its messages.</param>
internal sealed record WorkerSession(string Name, string SeedPath, Computer Computer, OpenTicket Open, Action<string> Announce)
{
    private long lastHeard = Stopwatch.GetTimestamp();

    public TaskCompletionSource<Dismiss> Dismissed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes when the seed first answers.</summary>
    public TaskCompletionSource Enrolled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Those that the seed is yet to hear of.</summary>
    public ConcurrentQueue<string> Warnings { get; } = [];

    /// <summary>The time since the last roll call.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastHeard));

    public void HeardSeed()
    {
        Volatile.Write(ref lastHeard, Stopwatch.GetTimestamp());
        Enrolled.TrySetResult();
    }

    public void AddActors(AkkaConfigurationBuilder akka) =>
        akka.WithActors((system, registry) => registry.Register<WorkerActor>(system.ActorOf(Props.Create<WorkerActor>(this), "worker")));
}

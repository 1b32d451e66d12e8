using Evenlight.Messages;
using static Evenlight.Job.Tests.SampleWork;
using static Evenlight.Seed.SchedulerCommand;
using static Evenlight.Seed.SchedulerEvent;

namespace Evenlight.Job.Tests;

public sealed class SchedulerPropertyTests
{
    [Fact]
    public void Every_task_ends_once_and_rightly_under_random_joins_losses_duplicates_and_reorderings()
    {
        int narrowed = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            try
            {
                narrowed += new Storm(seed).Run();
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"With seed {seed}.", failure);
            }
        }

        Assert.True(narrowed > 100, "The storms were too mild to test narrowing.");
    }

    /// <summary>Workers and a network that misbehave for a while, and then calm down.</summary>
    private sealed class Storm(int seed)
    {
        private const int Steps = 600;

        private readonly Random random = new(seed);
        private readonly SchedulerRig rig = new();
        private readonly Dictionary<string, (int Threads, HashSet<long> Held)> workers = [];
        private readonly List<(string Worker, IMessage Message)> inFlight = [];
        private readonly Dictionary<long, Work> wanted = [];
        private readonly Dictionary<long, Give> open = [];
        private readonly Dictionary<long, Work> given = [];
        private readonly HashSet<long> computed = [];
        private readonly Dictionary<long, int> losses = [];
        private long lastTask;
        private long lastFrame;
        private int lastWorker;
        private bool paused;

        /// <summary>Returns how many tasks were narrowed.</summary>
        public int Run()
        {
            for (int step = 0; step < Steps; step++)
            {
                Misbehave();
            }

            Apply(new PauseSet(paused = false));
            for (int step = 0; wanted.Count > 0; step++)
            {
                Assert.True(step < 2000, "The job never ends.");
                Calm();
            }

            Assert.Empty(open);
            Assert.Equal(0, rig.Scheduler.Snapshot().QueuedTasks);
            return rig.Concluded.Count(end => end.Accepted.Length > 1);
        }

        private static bool IsBad(long frame) => frame % 11 == 0;

        private void Misbehave()
        {
            string? worker = workers.Count == 0 ? null : workers.Keys.ElementAt(random.Next(workers.Count));
            switch (random.Next(100))
            {
                case < 8:
                    long[] frames = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => ++lastFrame)];
                    wanted[++lastTask] = random.Next(2) == 0 ? Survey(frames) : Relight($"day{random.Next(3)}", frames);
                    Apply(new Submitted(lastTask, wanted[lastTask]));
                    break;
                case < 11:
                    Join();
                    break;
                case < 13 when worker is not null:
                    Lose(worker);
                    break;
                case 13 when worker is not null:
                    inFlight.Add((worker, new AskToLeave()));
                    break;
                case 14:
                    long withdrawn = random.NextInt64(lastTask + 1);
                    wanted.Remove(withdrawn);
                    Apply(new Withdrawn(withdrawn));
                    break;
                case 15:
                    Apply(new PauseSet(paused = random.Next(3) == 0));
                    break;
                case < 19:
                    Tick();
                    break;
                case < 40 when worker is not null:
                    Compute(worker);
                    break;
                case >= 40 when inFlight.Count > 0:
                    int any = random.Next(inFlight.Count), copies = random.Next(10) switch { 0 => 0, 1 => 2, _ => 1 };
                    (string Worker, IMessage Message) next = inFlight[any];
                    if (copies < 2)
                    {
                        inFlight.RemoveAt(any);
                    }

                    if (copies > 0)
                    {
                        Deliver(next.Worker, next.Message);
                    }

                    break;
            }
        }

        private void Calm()
        {
            if (workers.Count == 0)
            {
                Join();
            }

            workers.Keys.ToList().ForEach(Compute);
            Tick();
            while (inFlight is [var next, ..])
            {
                inFlight.RemoveAt(0);
                Deliver(next.Worker, next.Message);
            }
        }

        private void Join()
        {
            string name = $"w{++lastWorker}";
            workers[name] = (random.Next(1, 4), []);
            Apply(new Joined(new(name, workers[name].Threads, random.Next(1, 400) << 10), InSeed: lastWorker == 1));
        }

        private void Lose(string worker)
        {
            foreach (FrameRef frame in open.Values.Where(give => give.Worker == worker).SelectMany(give => give.Work.Subjects()))
            {
                losses[frame.Id] = losses.GetValueOrDefault(frame.Id) + 1;
            }

            workers.Remove(worker);
            Apply(new Lost(worker));
        }

        private void Tick()
        {
            int before = rig.Commands.Count;
            rig.Wait(random.Next(20));
            rig.Commands[before..].ForEach(Check);
        }

        private void Compute(string worker)
        {
            if (workers[worker].Held.Order().FirstOrDefault() is > 0 and long attempt)
            {
                workers[worker].Held.Remove(attempt);
                bool fails = given[attempt].Subjects().Any(frame => IsBad(frame.Id));
                if (!fails)
                {
                    computed.Add(attempt);
                }

                inFlight.Add((worker, new Started(attempt)));
                inFlight.Add((worker, fails ? new Failed(attempt, (Fault)random.Next(2), "Bad frame.") : new Finished(attempt)));
            }
        }

        private void Deliver(string worker, IMessage message)
        {
            HashSet<long>? held = workers.GetValueOrDefault(worker).Held;
            switch (message)
            {
                case Assign assign:
                    held?.Add(assign.Attempt);
                    break;
                case Recall recall:
                    held?.Remove(recall.Attempt);
                    break;
                case RollCall call when held is not null:
                    inFlight.Add((worker, new Present(call.LastAttempt, [.. held], 0, 0)));
                    break;
                case not (SetAside or Dismiss or Recall or RollCall or Assign):
                    Apply(new Heard(worker, message));
                    break;
            }
        }

        private void Apply(Seed.SchedulerEvent happened) => rig.Apply(happened).ForEach(Check);

        private void Check(Seed.SchedulerCommand command)
        {
            switch (command)
            {
                case Give give:
                    Assert.False(paused);
                    Assert.Contains(give.Worker, workers.Keys);
                    open.Add(give.Attempt, give);
                    given.Add(give.Attempt, give.Work);
                    int unfinished = open.Values.Count(other => other.Worker == give.Worker && !computed.Contains(other.Attempt));
                    Assert.InRange(unfinished, 1, 2 * workers[give.Worker].Threads);
                    inFlight.Add((give.Worker, new Assign(give.Attempt, default)));
                    break;
                case Discard discard:
                    Assert.True(open.Remove(discard.Attempt));
                    break;
                case Send { Message: Dismiss } send:
                    workers.Remove(send.Worker);
                    break;
                case Send send:
                    inFlight.Add((send.Worker, send.Message));
                    break;
                case Conclude end:
                    CheckEnd(end);
                    break;
            }
        }

        private void CheckEnd(Conclude end)
        {
            Assert.True(wanted.Remove(end.Task, out Work? work));
            Assert.All(end.Accepted, attempt => Assert.Contains(attempt, computed));
            List<long> done = [.. end.Accepted.SelectMany(attempt => open[attempt].Work.Subjects()).Select(frame => frame.Id)];
            List<long> failed = [.. end.Failures.Select(failure => failure.FrameId)];
            Assert.Equal(work.Subjects().Select(frame => frame.Id).Where(id => !failed.Contains(id)), done);
            Assert.All(failed, frame => Assert.True(IsBad(frame) || losses.GetValueOrDefault(frame) >= Seed.Scheduler.MostLosses));
            Assert.All(end.Accepted, attempt => Assert.True(open.Remove(attempt)));
        }
    }
}

using Akka.Actor;
using Evenlight.Messages;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public sealed class SupervisionTests
{
    [Fact]
    public async Task Both_actors_are_restarted_in_mid_job_and_nothing_is_lost()
    {
        using FlowRig plain = new(..70), rig = new(..70);
        await plain.RunAsync();
        HashSet<Stage> struck = [];
        rig.BeforeTask = work =>
        {
            lock (struck)
            {
                if (work.Stage() is Stage.Register or Stage.Relight && struck.Add(work.Stage()))
                {
                    Upset(rig, 1);
                }
            }
        };

        await rig.RunAsync();

        Assert.Equal(4, rig.Restarts.Count);
        Assert.Equal(plain.Out.Hashes(), rig.Out.Hashes());
    }

    [Fact]
    public async Task A_fault_that_keeps_coming_back_ends_the_job()
    {
        using var rig = new FlowRig(..20);
        rig.BeforeTask = _ => Upset(rig, 4);

        Assert.Contains("did not expect", (await Assert.ThrowsAsync<InvalidOperationException>(() => rig.RunAsync())).Message);
    }

    [Fact]
    public void A_transition_that_is_not_in_the_table_is_an_error()
    {
        Assert.Throws<InvalidOperationException>(() => PieceLife.After(PieceState.Accepted, PieceEvent.Give));
        Assert.Throws<InvalidOperationException>(() => new Scheduler().Handle(new SchedulerEvent.SilenceSet("nobody", true), default));
    }

    [Fact]
    public async Task On_a_network_file_system_the_ledger_has_no_write_ahead_log_and_the_same_results()
    {
        using FlowRig local = new(..20), shared = new(..20) { IsOnNetwork = true };
        HashSet<FlowRig> logging = [];
        foreach (FlowRig rig in (FlowRig[])[local, shared])
        {
            rig.BeforeTask = _ => logging.UnionWith(File.Exists(rig.Out["ledger.sqlite-wal"]) ? [rig] : []);
            await rig.RunAsync(threads: 1);
        }

        Assert.Equal([local], logging);
        Assert.Equal(local.Out.Hashes(), shared.Out.Hashes());
    }

    [Theory]
    [InlineData(DriveType.Fixed, "ext4", false)]
    [InlineData(DriveType.Fixed, "NTFS", false)]
    [InlineData(DriveType.Network, "NTFS", true)]
    [InlineData(DriveType.Unknown, "fuse.sshfs", true)]
    [InlineData(DriveType.Fixed, "nfs4", true)]
    public void Network_file_systems_are_known(DriveType type, string format, bool isShared) => Assert.Equal(isShared, FileSystems.IsShared(type, format));

    private static void Upset(FlowRig rig, int times)
    {
        Akka.Hosting.IActorRegistry actors = rig.Node!.Actors.GetAwaiter().GetResult().Actors;
        for (int i = 0; i < times; i++)
        {
            actors.Get<SchedulerActor>().Tell("nonsense");
            rig.Node.Pool.Results.Post("nonsense");
        }
    }
}

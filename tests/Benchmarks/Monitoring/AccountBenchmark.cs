using System.Globalization;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Benchmarks;

/// <summary>
/// What the dashboard's questions and the report cost on a large ledger. Arguments: frames (a million), and a folder to leave it
/// in.
/// </summary>
internal static class AccountBenchmark
{
    public static Task<int> RunAsync(string[] args)
    {
        int frames = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 1_000_000;
        using var temporary = new TempFolder();
        string root = args.Length > 1 ? args[1] : temporary.Root;
        using var ledger = new DirectLedger(root);
        ledger.Fill(frames);

        var account = new JobAccount(root, TimeProvider.System);
        Measure("first overview", 1, () => account.Overview());
        Measure("overview after 1,000 frames changed", 20, () => account.Overview(fresh: true),
            () => ledger.Update("bytes = bytes + 1", "id <= 1000"));
        Measure("overview when nothing changed", 20, () => account.Overview(fresh: true));
        long firstDay = (DirectLedger.Start - DateTime.UnixEpoch).Days;
        Measure("calendar of one year", 10, () => account.Calendar(new FrameFilter(From: firstDay, To: firstDay + 364)).ToJsonString());
        Measure("a frame and its neighbours", 20, () => account.Frame(frames / 2, FrameFilter.All));
        Measure("status of the folder", 20, () => JobStatus.OfFolder(root));

        using var folder = OutputFolder.Claim(root, []);
        Measure("report, without pictures", 1, () => Report.Write(folder, root));
        Console.WriteLine(
            $"The overview has {account.Overview().Length / 1e3:N0} kB, the report {new FileInfo(folder.FullPath(OutputNames.Report)).Length / 1e3:N0} kB.");
        return Task.FromResult(0);
    }

    private static void Measure(string what, int times, Action work, Action? prepare = null)
    {
        TimeSpan cpu = TimeSpan.Zero;
        for (int i = 0; i < times; i++)
        {
            prepare?.Invoke();
            TimeSpan before = Environment.CpuUsage.TotalTime;
            work();
            cpu += Environment.CpuUsage.TotalTime - before;
        }

        Console.WriteLine($"{what,-40}{cpu.TotalMilliseconds / times,10:N1} ms of CPU");
    }
}

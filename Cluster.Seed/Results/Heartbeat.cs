using System.Diagnostics;
using System.Text;

namespace Evenlight.Seed;

/// <summary>
/// Shows that a job is alive to those who cannot see its lock, since a mount need not pass locks on. The job rewrites a small file,
/// and others watch it change, so the two machines' clocks need not agree.
/// </summary>
internal sealed class Heartbeat : IDisposable
{
    private const string FileName = $"{OutputFolder.Private}/heartbeat";
    private const char OnNetwork = 'n', OnLocalDisk = 'l';

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500), Glance = TimeSpan.FromMilliseconds(50);

    /// <summary>Several beats, for a job on a loaded machine.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(3);

    /// <summary>The last beat of a job that was found dead, so that it is waited for only once.</summary>
    private static string? lastOfTheDead;

    private readonly Lock gate = new();
    private readonly string path;
    private readonly char place;
    private readonly Timer timer;
    private bool isStopped;

    public Heartbeat(string root, bool isOnNetwork)
    {
        (path, place) = (Path.Combine(root, FileName), isOnNetwork ? OnNetwork : OnLocalDisk);
        Beat();
        timer = new(_ => Beat(), null, Interval, Interval);
    }

    /// <summary>False at once where both the job and the caller have the folder on a local disk: there the lock tells.</summary>
    public static bool IsHeard(string root)
    {
        string path = Path.Combine(root, FileName);
        if (Read(path) is not { } first || first == lastOfTheDead || (!first.StartsWith(OnNetwork) && !FileSystems.IsOnNetwork(root)))
        {
            return false;
        }

        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Silence; Thread.Sleep(Glance))
        {
            if (Read(path) is var later && later != first)
            {
                return later is not null;
            }
        }

        lastOfTheDead = first;
        return false;
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isStopped = true;
            Try(() => File.Delete(path));
        }
    }

    private static string? Read(string path)
    {
        string? beat = null;
        Try(() =>
        {
            using var reader = new StreamReader(Open(path, FileMode.Open, FileAccess.Read));
            beat = reader.ReadToEnd();
        });
        return beat;
    }

    private static FileStream Open(string path, FileMode mode, FileAccess access) => new(path, mode, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static void Try(Action use)
    {
        try
        {
            use();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The job itself reports what is wrong with the disk.
        }
    }

    /// <summary>Every beat has the same length, since a mount may go on reporting a file's old size.</summary>
    private void Beat()
    {
        lock (gate)
        {
            if (!isStopped)
            {
                Try(() =>
                {
                    using FileStream file = Open(path, FileMode.OpenOrCreate, FileAccess.Write);
                    file.Write(Encoding.ASCII.GetBytes($"{place}{Guid.NewGuid():N}"));
                });
            }
        }
    }
}

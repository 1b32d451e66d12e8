using System.IO.Hashing;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>
/// The worker's own mount of one job's archive. A frame is taken from it only if it has the seed's checksum. Any other comes from
/// the seed, so a wrong or stale mount only costs time.
/// </summary>
internal sealed class SharedArchive(string root, Action<string> warn) : IDisposable
{
    private readonly ArchiveReader reader = new(root);
    private int warned;

    /// <summary>Whether the latest frame matched, so that the next need not be fetched in advance.</summary>
    public bool IsPromising { get; private set; } = true;

    /// <summary>For a fleet, the mount holds the archives: under the paths that its file gives them, their last names, or the cameras' names.</summary>
    public static string RootOf(string mount, JobTag job)
    {
        string[] parts = job.Archive?.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries).Where(part => part is not ("." or "..")).ToArray() ?? [];
        return parts.Select((_, skipped) => Path.Join([mount, .. parts[skipped..]])).Append(Path.Join(mount, job.Camera)).FirstOrDefault(Path.Exists) ?? mount;
    }

    public void Dispose() => reader.Dispose();

    public FileBytes? Read(FrameRef frame, UInt128 sum)
    {
        if (sum == 0)
        {
            return null;
        }

        try
        {
            FileBytes file = reader.Read(frame.Source);
            if (IsPromising = XxHash128.HashToUInt128(file.Memory.Span) == sum)
            {
                return file;
            }

            file.Dispose();
        }
        catch (InputException)
        {
            IsPromising = false;
        }

        if (Interlocked.Exchange(ref warned, 1) == 0)
        {
            warn($"{root} lacks the seed's {frame.Source}; such frames are fetched from the seed.");
        }

        return null;
    }
}

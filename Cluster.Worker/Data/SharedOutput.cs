using System.IO.Hashing;
using Evenlight.Hosting;
using Evenlight.Messages;
using Microsoft.Win32.SafeHandles;

namespace Evenlight.Worker;

/// <summary>
/// The worker's own mount of the output folder. It only ever writes under temporary names of its own attempt, which the seed
/// renames, or deletes when the job ends. After any doubt the files travel through the seed again, so a wrong or failing mount only costs time.
/// </summary>
internal sealed class SharedOutput(string root, Guid job, Action<string> warn)
{
    private readonly string incoming = Path.Combine(root, DataRoutes.IncomingFolder);
    private volatile bool isProven;
    private bool isGivenUp;

    public bool Serves
    {
        get
        {
            if (!isProven && !(isProven = File.Exists(Path.Combine(incoming, $"{job:N}"))))
            {
                GiveUp("it is not the seed's output folder");
            }

            return !Volatile.Read(ref isGivenUp);
        }
    }

    /// <summary>Null unless it has the seed's checksum: a network file system may still show a file that has been replaced.</summary>
    public byte[]? Read(FileRef file, byte[] sum)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(root, file.Path)) is var bytes && XxHash128.Hash(bytes).AsSpan().SequenceEqual(sum) ? bytes : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Writes an output durably. False if it has to be uploaded instead.</summary>
    public bool Stage(Guid ticket, int index, byte[] bytes)
    {
        try
        {
            using SafeFileHandle file = File.OpenHandle(PathOf(ticket, index), FileMode.Create, FileAccess.Write);
            RandomAccess.Write(file, bytes, 0);
            RandomAccess.FlushToDisk(file);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // A seed that has ended takes its folder for temporary files with it.
            if (failure is not DirectoryNotFoundException)
            {
                GiveUp(failure.Message.TrimEnd('.'));
            }

            return false;
        }
    }

    public void GiveUp(string cause)
    {
        if (!Interlocked.Exchange(ref isGivenUp, true))
        {
            warn($"Outputs are sent to the seed instead of being written to {root}: {cause}.");
        }
    }

    private string PathOf(Guid ticket, int index) => Path.Combine(incoming, DataRoutes.StagedName(ticket, index));
}

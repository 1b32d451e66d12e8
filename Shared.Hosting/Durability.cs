using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Evenlight.Hosting;

/// <summary>Forces files and names from the operating system's cache onto the disk.</summary>
internal static partial class Durability
{
    /// <summary>From this many files on, flushing their whole file system once is cheaper than a seek for each.</summary>
    private const int ManyFiles = 128;

    private const int ReadOnly = 0;

    /// <summary>The files lie on one file system.</summary>
    public static void FlushFiles(IReadOnlyList<string> paths)
    {
        foreach (string path in paths)
        {
            using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write);
            if (OperatingSystem.IsLinux() && paths.Count >= ManyFiles && path == paths[0] && SyncFileSystem(file) == 0)
            {
                return;
            }

            RandomAccess.FlushToDisk(file);
        }
    }

    /// <summary>.NET cannot open a folder. Windows has no need, as NTFS journals a rename.</summary>
    public static void FlushFolder(string path)
    {
        if (!OperatingSystem.IsWindows() && Open(path, ReadOnly) is >= 0 and int descriptor)
        {
            using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(folder);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "syncfs")]
    private static partial int SyncFileSystem(SafeFileHandle file);
}

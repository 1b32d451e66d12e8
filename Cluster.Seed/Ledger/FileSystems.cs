namespace Evenlight.Seed;

/// <summary>Tells the file systems that other machines may have mounted too.</summary>
internal static class FileSystems
{
    /// <summary>Beginnings of the names of those that .NET does not count as network drives. FUSE covers sshfs, rclone and GlusterFS.</summary>
    private static readonly string[] Shared =
        ["nfs", "cifs", "smb", "afp", "webdav", "davfs", "fuse", "9p", "v9fs", "virtiofs", "vboxsf", "ceph", "lustre", "gpfs", "beegfs"];

    /// <summary>True also where it cannot be told, since what is safe on a network is safe anywhere.</summary>
    public static bool IsOnNetwork(string folder)
    {
        try
        {
            string path = RealPath.Of(folder);
            return path.StartsWith(@"\\", StringComparison.Ordinal) || (new DriveInfo(path) is var drive && IsShared(drive.DriveType, drive.DriveFormat));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return true;
        }
    }

    public static bool IsShared(DriveType type, string format) =>
        type == DriveType.Network || Array.Exists(Shared, name => format.StartsWith(name, StringComparison.OrdinalIgnoreCase));
}

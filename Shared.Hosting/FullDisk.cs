namespace Evenlight.Hosting;

internal static class FullDisk
{
    /// <summary>Whether a write failed for lack of space or of quota.</summary>
    public static bool Caused(Exception failure) => failure is IOException && failure.HResult switch
    {
        // ENOSPC, then EDQUOT on Linux and on macOS.
        28 => true,
        122 => OperatingSystem.IsLinux(),
        69 => OperatingSystem.IsMacOS(),

        // ERROR_DISK_FULL and ERROR_HANDLE_DISK_FULL.
        unchecked((int)0x80070070) or unchecked((int)0x80070027) => true,
        _ => false,
    };
}

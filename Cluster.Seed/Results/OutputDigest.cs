using System.IO.Enumeration;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Evenlight.Seed;

/// <summary>Shows at the cost of listing them, without a look at any file, that no output has been deleted or renamed.</summary>
internal static class OutputDigest
{
    public static string Of(OutputFolder folder)
    {
        ulong HashOfEntry(ref FileSystemEntry entry) => HashOf(entry.Directory[folder.Root.Length..], entry.FileName);

        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        ulong sum = 0;
        foreach (string root in OutputNames.ProductFolders.Append(OutputNames.StatisticsFolder).Select(folder.FullPath).Where(Directory.Exists))
        {
            foreach (ulong hash in new FileSystemEnumerable<ulong>(root, HashOfEntry, options))
            {
                // A sum does not depend on the order of the listing.
                sum += hash;
            }
        }

        return WorkKey.Text((long)sum);
    }

    private static ulong HashOf(ReadOnlySpan<char> folder, ReadOnlySpan<char> name) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(name), (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(folder)));
}

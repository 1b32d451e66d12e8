using Evenlight.Algorithms.Reflectance;
using Microsoft.Win32.SafeHandles;

namespace Evenlight.Worker;

/// <summary>A scratch file that is deleted when it is disposed of.</summary>
internal sealed class SpillFile(string folder) : ISpill
{
    private readonly SafeFileHandle file = File.OpenHandle(
        Path.Combine(folder, Path.GetRandomFileName()), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose);

    public void Write(long position, ReadOnlySpan<byte> bytes) => RandomAccess.Write(file, bytes, position);

    public void Read(long position, Span<byte> target)
    {
        while (!target.IsEmpty)
        {
            int read = RandomAccess.Read(file, target, position);
            target = read > 0 ? target[read..] : throw new EndOfStreamException("The scratch file of a reconstruction was cut short.");
            position += read;
        }
    }

    public void Dispose() => file.Dispose();
}

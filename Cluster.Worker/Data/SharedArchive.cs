using System.IO.Hashing;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>
/// The worker's own mount of the archive. It is used once it has given the same bytes as the seed for one frame, and then
/// for every frame of the right size; anything else comes from the seed, so a wrong or stale mount only costs time.
/// </summary>
internal sealed class SharedArchive(string root, Action<string> announce) : IDisposable
{
    private readonly ArchiveReader reader = new(root);
    private volatile bool proven;
    private int warned;

    public bool Serves(FrameRef frame) => proven && MayServe(frame);

    /// <summary>What can only be read in order is read once, by the seed.</summary>
    public bool MayServe(FrameRef frame) => !frame.Filtered && !reader.IsInOrder(frame.Source);

    public byte[]? Read(FrameRef frame) => Serves(frame) ? ReadOwn(frame) : null;

    /// <summary>As <see cref="ArchiveReader.Borrow"/>. What is amiss is left for <see cref="Read"/> to report.</summary>
    public ArraySegment<byte>? Borrow(FrameRef frame)
    {
        try
        {
            return Serves(frame) && reader.Borrow(frame.Source) is { } bytes && bytes.Count == frame.Bytes ? bytes : (ArraySegment<byte>?)null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Compares the seed's checksum of a frame with that of the one here.</summary>
    public void Check(FrameRef frame, byte[] sum)
    {
        if (!proven && ReadOwn(frame) is { } own)
        {
            proven = XxHash128.Hash(own).AsSpan().SequenceEqual(sum);
            WarnUnless(proven, frame);
        }
    }

    public void Dispose() => reader.Dispose();

    private byte[]? ReadOwn(FrameRef frame)
    {
        byte[]? bytes;
        try
        {
            bytes = reader.Read(frame.Source);
        }
        catch (InputException)
        {
            bytes = null;
        }

        WarnUnless(bytes?.Length == frame.Bytes, frame);
        return bytes?.Length == frame.Bytes ? bytes : null;
    }

    private void WarnUnless(bool matches, FrameRef frame)
    {
        if (!matches && Interlocked.Exchange(ref warned, 1) == 0)
        {
            announce($"{root} lacks the seed's {frame.Source}; such frames are fetched from the seed.");
        }
    }
}

using System.IO.Hashing;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Worker;

/// <summary>Keeps a reflectance in the cache of the worker that made it, which then need not decode the file that it has just written.</summary>
internal static class DecodedReflectances
{
    public static UInt128 Checksum(ReadOnlySpan<byte> file) => XxHash128.HashToUInt128(file);

    public static CanvasFrame Get(ReadOnlyMemory<byte> file, ITaskContext context) => Keep(Checksum(file.Span), context, () =>
    {
        using Raster reflectance = FrameCodec.Decode(file);
        return CanvasFrame.From(reflectance);
    });

    public static CanvasFrame Keep(UInt128 checksum, ITaskContext context, Func<CanvasFrame> make) =>
        context.Cached($"reflectance {checksum}", make, picture => 3L * picture.Width * picture.Height);
}

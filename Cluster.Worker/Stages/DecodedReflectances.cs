using System.IO.Hashing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Worker;

/// <summary>Leaves a reflectance in the cache of the worker that made it, which then need not decode the file that it has just written.</summary>
internal static class DecodedReflectances
{
    public static string KeyOf(ReadOnlySpan<byte> file) => $"reflectance {XxHash128.HashToUInt128(file)}";

    public static void Leave(string key, CanvasFrame picture, ITaskContext context) => context.Cached(key, () => picture, _ => 3L * picture.Width * picture.Height);

    public static CanvasFrame Take(ReadOnlyMemory<byte> file, ITaskContext context)
    {
        if (context.Uncache<CanvasFrame>(KeyOf(file.Span)) is { } left)
        {
            return left;
        }

        using Raster reflectance = FrameCodec.Decode(file);
        return CanvasFrame.From(reflectance);
    }
}

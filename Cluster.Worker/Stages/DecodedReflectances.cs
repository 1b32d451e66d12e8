using System.IO.Hashing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Worker;

/// <summary>Leaves a reflectance in the cache of the worker that made it, which then need not decode the file that it has just written.</summary>
internal static class DecodedReflectances
{
    public static string KeyOf(ReadOnlySpan<byte> file) => $"reflectance {XxHash128.HashToUInt128(file)}";

    public static void Leave(string key, CanvasFrame picture, ITaskContext context) => context.Cached(key, () => picture, _ => 3L * picture.Width * picture.Height);

    /// <param name="hidden">It is black in the file, and is covered as in the frames.</param>
    public static CanvasFrame Take(ReadOnlyMemory<byte> file, SceneMask? hidden, ITaskContext context)
    {
        if (context.Uncache<CanvasFrame>(KeyOf(file.Span)) is { } left)
        {
            return left;
        }

        using Raster reflectance = AlignedDecoding.Shrunk(file, 1, Homography.Identity, hidden);
        return CanvasFrame.From(reflectance);
    }
}

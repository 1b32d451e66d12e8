using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>Changes the size of 8-bit pictures, on their encoded values as JPEG decoders and viewers do.</summary>
internal static class RasterScaling
{
    /// <summary>The means of whole blocks of <paramref name="factor"/> pixels a side, for a factor of at most 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Raster Shrink(Raster source, int factor)
    {
        int channels = source.Channels, across = Math.Min(factor, source.Width), down = Math.Min(factor, source.Height), area = across * down;
        var target = new Raster(source.Width / across, source.Height / down, channels);
        ushort[] sums = new ushort[source.Width * channels], widened = new ushort[sums.Length];
        for (int y = 0; y < target.Height; y++)
        {
            Array.Clear(sums);
            for (int i = 0; i < down; i++)
            {
                TensorPrimitives.ConvertTruncating<byte, ushort>(source.Row((y * down) + i), widened);
                TensorPrimitives.Add<ushort>(sums, widened, sums);
            }

            Span<byte> row = target.Row(y);
            for (int x = 0; x < target.Width; x++)
            {
                for (int c = 0; c < channels; c++)
                {
                    int sum = area / 2;
                    for (int i = 0; i < across; i++)
                    {
                        sum += sums[(((x * across) + i) * channels) + c];
                    }

                    row[(x * channels) + c] = (byte)(sum / area);
                }
            }
        }

        return target;
    }

    /// <summary>A Lanczos resampling to exactly the given size.</summary>
    public static Raster Resize(Raster source, int width, int height)
    {
        using NetVips.Image image = Vips.FromSamples<byte>(source.Pixels, source.Width, source.Height, source.Channels);
        using NetVips.Image resized = image.Resize((double)width / source.Width, vscale: (double)height / source.Height);

        // Rounding may leave the result a pixel off.
        using NetVips.Image exact = resized.Embed(0, 0, width, height, NetVips.Enums.Extend.Copy);
        var target = new Raster(width, height, source.Channels);
        Vips.Pull(exact, target.Pixels);
        return target;
    }
}

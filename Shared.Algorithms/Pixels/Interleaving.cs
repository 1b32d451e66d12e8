using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Moves rows between a <see cref="Raster"/>'s RGB bytes and separate channels, four pixels to a shuffle.</summary>
internal static class Interleaving
{
    /// <summary>Writes <paramref name="count"/> codes, and up to three more, to each plane from <paramref name="start"/> on.</summary>
    [MethodImpl(Kernel)]
    public static void Split(Raster raster, int x, int y, int count, ReadOnlySpan<Plane> planes, int start)
    {
        CheckBounds(raster.Data, ((y * raster.Width) + x) * 3, (3 * count) + 16);
        CheckBounds(planes[0].Data, start, count + 3);
        ref byte pixels = ref raster.Data[((y * raster.Width) + x) * 3];
        ref float red = ref planes[0].Data[start], green = ref planes[1].Data[start], blue = ref planes[2].Data[start];
        nint twoRows = 6 * raster.Width;
        Vector128<int> low = Vector128.Create(0xFF);
        for (nuint i = 0; i < (nuint)count; i += 4)
        {
            Prefetch(ref pixels, (3 * (nint)i) + twoRows);
            Vector128<int> four = Vector128.Shuffle(
                Vector128.LoadUnsafe(ref pixels, 3 * i), Vector128.Create((byte)0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11)).AsInt32();
            Vector128.ConvertToSingle(four & low).StoreUnsafe(ref red, i);
            Vector128.ConvertToSingle((four >>> 8) & low).StoreUnsafe(ref green, i);
            Vector128.ConvertToSingle(four >>> 24).StoreUnsafe(ref blue, i);
        }
    }

    /// <summary>Writes <paramref name="count"/> codes to each plane from <paramref name="start"/> on, and no more.</summary>
    [MethodImpl(Kernel)]
    public static void Split(byte[] rgb, int count, byte[] red, byte[] green, byte[] blue, int start)
    {
        const byte None = byte.MaxValue;
        ref byte pixels = ref rgb.AsSpan(0, 3 * count)[0];
        ref byte reds = ref red.AsSpan(start, count)[0], greens = ref green.AsSpan(start, count)[0], blues = ref blue.AsSpan(start, count)[0];
        int x = 0;
        for (; x + 16 <= count; x += 16, pixels = ref Unsafe.Add(ref pixels, 48))
        {
            Prefetch(ref reds, x + count);
            Prefetch(ref greens, x + count);
            Prefetch(ref blues, x + count);
            Vector128<byte> a = Vector128.LoadUnsafe(ref pixels), b = Vector128.LoadUnsafe(ref pixels, 16), c = Vector128.LoadUnsafe(ref pixels, 32);
            (Vector128.Shuffle(a, Vector128.Create(0, 3, 6, 9, 12, 15, None, None, None, None, None, None, None, None, None, None))
                | Vector128.Shuffle(b, Vector128.Create(None, None, None, None, None, None, 2, 5, 8, 11, 14, None, None, None, None, None))
                | Vector128.Shuffle(c, Vector128.Create(None, None, None, None, None, None, None, None, None, None, None, 1, 4, 7, 10, 13))).StoreUnsafe(ref reds, (nuint)x);
            (Vector128.Shuffle(a, Vector128.Create(1, 4, 7, 10, 13, None, None, None, None, None, None, None, None, None, None, None))
                | Vector128.Shuffle(b, Vector128.Create(None, None, None, None, None, 0, 3, 6, 9, 12, 15, None, None, None, None, None))
                | Vector128.Shuffle(c, Vector128.Create(None, None, None, None, None, None, None, None, None, None, None, 2, 5, 8, 11, 14))).StoreUnsafe(ref greens, (nuint)x);
            (Vector128.Shuffle(a, Vector128.Create(2, 5, 8, 11, 14, None, None, None, None, None, None, None, None, None, None, None))
                | Vector128.Shuffle(b, Vector128.Create(None, None, None, None, None, 1, 4, 7, 10, 13, None, None, None, None, None, None))
                | Vector128.Shuffle(c, Vector128.Create(None, None, None, None, None, None, None, None, None, None, 0, 3, 6, 9, 12, 15))).StoreUnsafe(ref blues, (nuint)x);
        }

        for (; x < count; x++)
        {
            (red[start + x], green[start + x], blue[start + x]) = (rgb[3 * x], rgb[(3 * x) + 1], rgb[(3 * x) + 2]);
        }
    }

    /// <summary>Fills <paramref name="row"/> from the start of each channel.</summary>
    [MethodImpl(Kernel)]
    public static void Join(byte[] red, byte[] green, byte[] blue, Span<byte> row)
    {
        const byte None = byte.MaxValue;
        ref byte reds = ref red.AsSpan(0, row.Length / 3)[0], greens = ref green.AsSpan(0, row.Length / 3)[0], blues = ref blue.AsSpan(0, row.Length / 3)[0];
        int x = 0;
        for (; 3 * (x + 16) <= row.Length; x += 16)
        {
            Prefetch(ref row[0], row.Length + (3 * x));
            Vector128<byte> r = Vector128.LoadUnsafe(ref reds, (nuint)x), g = Vector128.LoadUnsafe(ref greens, (nuint)x), b = Vector128.LoadUnsafe(ref blues, (nuint)x);
            Vector128<byte> first = Vector128.Shuffle(r, Vector128.Create(0, None, None, 1, None, None, 2, None, None, 3, None, None, 4, None, None, 5))
                | Vector128.Shuffle(g, Vector128.Create(None, 0, None, None, 1, None, None, 2, None, None, 3, None, None, 4, None, None))
                | Vector128.Shuffle(b, Vector128.Create(None, None, 0, None, None, 1, None, None, 2, None, None, 3, None, None, 4, None));
            Vector128<byte> second = Vector128.Shuffle(r, Vector128.Create(None, None, 6, None, None, 7, None, None, 8, None, None, 9, None, None, 10, None))
                | Vector128.Shuffle(g, Vector128.Create(5, None, None, 6, None, None, 7, None, None, 8, None, None, 9, None, None, 10))
                | Vector128.Shuffle(b, Vector128.Create(None, 5, None, None, 6, None, None, 7, None, None, 8, None, None, 9, None, None));
            Vector128<byte> third = Vector128.Shuffle(r, Vector128.Create(None, 11, None, None, 12, None, None, 13, None, None, 14, None, None, 15, None, None))
                | Vector128.Shuffle(g, Vector128.Create(None, None, 11, None, None, 12, None, None, 13, None, None, 14, None, None, 15, None))
                | Vector128.Shuffle(b, Vector128.Create(10, None, None, 11, None, None, 12, None, None, 13, None, None, 14, None, None, 15));
            ref byte pixels = ref row[3 * x];
            first.StoreUnsafe(ref pixels);
            second.StoreUnsafe(ref pixels, 16);
            third.StoreUnsafe(ref pixels, 32);
        }

        for (; 3 * x < row.Length; x++)
        {
            (row[3 * x], row[(3 * x) + 1], row[(3 * x) + 2]) = (red[x], green[x], blue[x]);
        }
    }

    /// <summary>Rounds and clips one row of each channel into <paramref name="row"/>, overwriting <paramref name="red"/> on the way.</summary>
    [MethodImpl(Kernel)]
    public static void Join(float[] red, float[] green, float[] blue, Span<byte> row)
    {
        int width = row.Length / 3;
        for (int x = 0; x < width; x += Count)
        {
            Prefetch(ref row[0], row.Length + (3 * x));
            red.Put(x, Vector.AsVectorSingle(Code(red.At(x)) | (Code(green.At(x)) << 8) | (Code(blue.At(x)) << 16)));
        }

        Span<byte> packed = MemoryMarshal.AsBytes(red.AsSpan());
        int done = 0;
        for (; (3 * done) + 16 <= row.Length; done += 4)
        {
            Vector128<byte> four = Vector128.LoadUnsafe(ref packed[4 * done]);
            Vector128.Shuffle(four, Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0)).StoreUnsafe(ref row[3 * done]);
        }

        for (; done < width; done++)
        {
            packed.Slice(4 * done, 3).CopyTo(row[(3 * done)..]);
        }
    }
}

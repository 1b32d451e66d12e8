using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// Portable vector steps that the kernels share. Loads and stores are checked in Debug builds only: they rely on the
/// <see cref="Plane.Slack"/> behind every plane and pooled buffer.
/// </summary>
internal static class Lanes
{
    /// <summary>For a kernel: compiled once, fully optimised, for the processor at hand.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector<float>.Count;

    /// <summary>Whether a <see cref="Vector{T}"/> is a register of AVX2, whose own instructions may then stand in for portable ones.</summary>
    public static bool IsAvx2 => Avx2.IsSupported && Count == Vector256<float>.Count;

    [MethodImpl(Inline)]
    public static Vector<T> At<T>(this T[] buffer, int index)
    {
        CheckBounds(buffer, index, Vector<T>.Count);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(buffer), (nuint)index);
    }

    [MethodImpl(Inline)]
    public static void Put<T>(this T[] buffer, int index, Vector<T> value)
    {
        CheckBounds(buffer, index, Vector<T>.Count);
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(buffer), (nuint)index);
    }

    /// <summary>Stores two vectors of floats.</summary>
    [MethodImpl(Inline)]
    public static void Put(this float[] buffer, int index, Vector<short> values)
    {
        buffer.Put(index, Vector.ConvertToSingle(Vector.WidenLower(values)));
        buffer.Put(index + Count, Vector.ConvertToSingle(Vector.WidenUpper(values)));
    }

    /// <summary>Half a vector of bytes, widened.</summary>
    [MethodImpl(Inline)]
    public static Vector<short> ShortsAt(this byte[] buffer, int index)
    {
        CheckBounds(buffer, index, Vector<byte>.Count);
        return Widened(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buffer), (nuint)index));
    }

    /// <inheritdoc cref="ShortsAt"/>
    [MethodImpl(Inline)]
    public static Vector<short> Widened(ref byte first) =>
        IsAvx2 ? Avx2.ConvertToVector256Int16(Vector128.LoadUnsafe(ref first)).AsVector() : Vector.AsVectorInt16(Vector.WidenLower(Vector.LoadUnsafe(ref first)));

    /// <summary>A quarter of a vector of bytes, widened.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> FloatsAt(this byte[] buffer, int index)
    {
        CheckBounds(buffer, index, Vector<byte>.Count);
        ref byte first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buffer), (nuint)index);
        return Vector.ConvertToSingle(IsAvx2
            ? Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<long>(ref first)).AsByte()).AsVector()
            : Vector.AsVectorInt32(Vector.WidenLower(Vector.WidenLower(Vector.LoadUnsafe(ref first)))));
    }

    /// <summary>The first address from this one on that begins a cache line.</summary>
    [MethodImpl(Inline)]
    public static unsafe T* Aligned<T>(T* address)
        where T : unmanaged => (T*)(((nint)address + 63) & -64);

    /// <summary>Throws unless a buffer has <paramref name="count"/> elements from <paramref name="start"/> on.</summary>
    [Conditional("DEBUG")]
    [MethodImpl(Inline)]
    public static void CheckBounds<T>(T[] buffer, int start, int count) => _ = new ReadOnlySpan<T>(buffer, start, count);

    [MethodImpl(Inline)]
    public static Vector<float> At(this Plane plane, int index) => plane.Data.At(index);

    [MethodImpl(Inline)]
    public static void Put(this Plane plane, int index, Vector<float> value) => plane.Data.Put(index, value);

    /// <summary>Gives a plane the vectors that a function finds for each index, and returns it. A loop of one's own takes half the time.</summary>
    [MethodImpl(Kernel)]
    public static Plane Fill(this Plane plane, Func<int, Vector<float>> valuesAt)
    {
        for (int i = 0, area = plane.Area; i < area; i += Count)
        {
            plane.Put(i, valuesAt(i));
        }

        return plane;
    }

    /// <summary>In place: each of a plane's values becomes the larger of itself and another's.</summary>
    [MethodImpl(Kernel)]
    public static void RaiseTo(this Plane plane, Plane other)
    {
        for (int i = 0, area = plane.Area; i < area; i += Count)
        {
            plane.Put(i, Max(plane.At(i), other.At(i)));
        }
    }

    /// <summary>The lanes of a vector that these indexes name. None may be out of range.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Pick(Vector<float> values, Vector<int> indexes) => Count switch
    {
        4 => Vector128.ShuffleNative(values.AsVector128(), indexes.AsVector128()).AsVector(),
        8 => Vector256.ShuffleNative(values.AsVector256(), indexes.AsVector256()).AsVector(),
        _ => Vector512.ShuffleNative(values.AsVector512(), indexes.AsVector512()).AsVector(),
    };

    /// <summary>Picks from the 16 floats of a table that begin at <paramref name="start"/>, by the lowest four bits of each index.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Lookup(this float[] table, int start, Vector<int> indexes)
    {
        CheckBounds(table, start, 16);
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table), start);
        if (IsAvx2)
        {
            (Vector256<float> low, Vector256<float> high, Vector256<int> picks) = (Vector256.LoadUnsafe(ref first), Vector256.LoadUnsafe(ref first, 8), indexes.AsVector256());
            return Avx512F.VL.IsSupported
                ? Avx512F.VL.PermuteVar8x32x2(low, picks, high).AsVector()
                : Avx.BlendVariable(Avx2.PermuteVar8x32(low, picks), Avx2.PermuteVar8x32(high, picks), (picks << 28).AsSingle()).AsVector();
        }

        Vector<float> values = default;
        for (int lane = 0; lane < Count; lane++)
        {
            values = values.WithElement(lane, Unsafe.Add(ref first, indexes[lane] & 15));
        }

        return values;
    }

    /// <summary>The sums of neighbouring lanes, through the first vector and then the second.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> SumPairs(Vector<float> first, Vector<float> second)
    {
        if (IsAvx2)
        {
            Vector256<float> left = first.AsVector256(), right = second.AsVector256();
            return Avx2.Permute4x64((Avx.Shuffle(left, right, 0b10_00_10_00) + Avx.Shuffle(left, right, 0b11_01_11_01)).AsDouble(), 0b11_01_10_00).AsSingle().AsVector();
        }

        // Narrowing 64-bit lanes keeps every other float.
        Vector<ulong> a = Vector.AsVectorUInt64(first), b = Vector.AsVectorUInt64(second);
        return Vector.AsVectorSingle(Vector.Narrow(a, b)) + Vector.AsVectorSingle(Vector.Narrow(a >> 32, b >> 32));
    }

    /// <summary>A mask of the lanes before this one, for the end of a row or a plane.</summary>
    [MethodImpl(Inline)]
    public static Vector<int> Before(int lane) => Vector.LessThan(Vector<int>.Indices, new(lane));

    [MethodImpl(Inline)]
    public static Vector<float> All(float value) => new(value);

    /// <summary>
    /// Asks for memory that will be needed soon, where the processor allows. Its own prefetcher stops at every page, and
    /// a frame's row is about a page long. The address is only a hint: it may lie outside the buffer.
    /// </summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch(ref byte start, nint ahead)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1((byte*)Unsafe.AsPointer(ref start) + ahead);
        }
    }

    /// <summary>a × b + c.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> MulAdd(Vector<float> a, Vector<float> b, Vector<float> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Inline)]
    public static Vector<float> Mix(Vector<float> from, Vector<float> to, Vector<float> share) => MulAdd(to - from, share, from);

    [MethodImpl(Inline)]
    public static Vector<float> Min(Vector<float> a, Vector<float> b) => Vector.MinNative(a, b);

    [MethodImpl(Inline)]
    public static Vector<float> Max(Vector<float> a, Vector<float> b) => Vector.MaxNative(a, b);

    [MethodImpl(Inline)]
    public static Vector<float> Clamp(Vector<float> value, float least, float most) => Min(Max(value, All(least)), All(most));

    /// <summary>0 at <paramref name="zero"/>, 1 at <paramref name="one"/>, straight between them and flat beyond.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Ramp(Vector<float> value, float zero, float one) => Clamp((value - All(zero)) * (1 / (one - zero)), 0, 1);

    /// <summary>The natural logarithm of positive numbers to within 1e-4, several times as fast as the exact one.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Log(Vector<float> value)
    {
        const int TwoThirds = 0x3f2aaaab;
        Vector<int> bits = Vector.AsVectorInt32(value);
        Vector<int> exponent = (bits - new Vector<int>(TwoThirds)) >> 23;
        Vector<float> t = Vector.AsVectorSingle(bits - (exponent << 23)) - All(1);
        Vector<float> series = MulAdd(MulAdd(MulAdd(MulAdd(All(0.2276f), t, All(-0.2744f)), t, All(0.3325f)), t, All(-0.4993f)), t, All(1));
        return MulAdd(Vector.ConvertToSingle(exponent), All(0.69314718f), series * t);
    }

    /// <summary>The exponential to within 1e-4 of its value, for arguments from -80 to 80.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Exp(Vector<float> value)
    {
        Vector<float> twos = Vector.Round(value * 1.44269504f);
        Vector<float> t = MulAdd(twos, All(-0.69314718f), value);
        Vector<float> series = MulAdd(MulAdd(MulAdd(MulAdd(All(0.041918f), t, All(0.167670f)), t, All(0.499992f)), t, All(0.999970f)), t, All(1));
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.ConvertToInt32Native(twos) << 23));
    }

    /// <summary>Converts <paramref name="count"/> bytes, and up to a vector more, to floats.</summary>
    [MethodImpl(Kernel)]
    public static void Widen(byte[] source, int start, int count, float[] target)
    {
        for (int i = 0; i < count; i += Count)
        {
            target.Put(i, source.FloatsAt(start + i));
        }
    }

    /// <summary>Rounds and clips floats to bytes, writing nothing past the end of <paramref name="target"/>.</summary>
    [MethodImpl(Kernel)]
    public static void Narrow(float[] source, int start, Span<byte> target)
    {
        Span<byte> tail = stackalloc byte[Vector<byte>.Count];
        for (int i = 0; i < target.Length; i += Vector<byte>.Count)
        {
            int at = start + i;
            Vector<byte> bytes = Packing.Codes(Centred(source, at), Centred(source, at + (2 * Count)));
            if (!bytes.TryCopyTo(target[i..]))
            {
                bytes.CopyTo(tail);
                tail[..(target.Length - i)].CopyTo(target[i..]);
            }
        }
    }

    /// <summary>The nearest whole number from 0 to 255.</summary>
    [MethodImpl(Inline)]
    public static Vector<uint> Code(Vector<float> value) => Vector.AsVectorUInt32(Vector.ConvertToInt32Native(Clamp(value + All(0.5f), 0, 255)));

    /// <summary>Two vectors of floats as the nearest whole numbers, less 128.</summary>
    [MethodImpl(Inline)]
    private static Vector<short> Centred(float[] source, int at) => Vector.SubtractSaturate(
        Packing.Pack(Vector.ConvertToInt32Native(source.At(at) + All(0.5f)), Vector.ConvertToInt32Native(source.At(at + Count) + All(0.5f))), new(128));
}

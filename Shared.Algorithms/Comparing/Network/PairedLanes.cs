using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>The steps of a <see cref="Convolution"/> on vectors of words that each hold two 16-bit numbers. All widths give the same results.</summary>
internal unsafe interface IPairedLanes<T>
{
    static abstract int Count { get; }

    static abstract T Load(int* from);

    static abstract T All(int value);

    /// <summary>Adds the products of both halves of each word.</summary>
    static abstract T AddProducts(T sum, T values, T weights);

    /// <summary>Shifts two sums down, clips them below at <paramref name="floor"/>, and stores them as the halves of words.</summary>
    /// <param name="extra">Words to add to them, or null.</param>
    static abstract void Store(T low, T high, int shift, int floor, int* extra, int* to);
}

/// <summary><see cref="Vector{T}"/> stays at 256 bits where the processor has 512, and those halve a convolution's time.</summary>
internal readonly unsafe struct WideLanes : IPairedLanes<Vector512<int>>
{
    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512BW.IsSupported;

    public static int Count => Vector512<int>.Count;

    [MethodImpl(Lanes.Inline)]
    public static Vector512<int> Load(int* from) => Vector512.Load(from);

    [MethodImpl(Lanes.Inline)]
    public static Vector512<int> All(int value) => Vector512.Create(value);

    [MethodImpl(Lanes.Inline)]
    public static Vector512<int> AddProducts(Vector512<int> sum, Vector512<int> values, Vector512<int> weights) =>
        sum + Avx512BW.MultiplyAddAdjacent(values.AsInt16(), weights.AsInt16());

    [MethodImpl(Lanes.Inline)]
    public static void Store(Vector512<int> low, Vector512<int> high, int shift, int floor, int* extra, int* to)
    {
        (Vector512<int> least, Vector512<int> most) = (All(floor), All(short.MaxValue));
        Vector512<int> words = (Vector512.Clamp(low >> shift, least, most) & All(0xFFFF)) | (Vector512.Clamp(high >> shift, least, most) << 16);
        (extra is null ? words : Vector512.AddSaturate(words.AsInt16(), Load(extra).AsInt16()).AsInt32()).Store(to);
    }
}

internal readonly unsafe struct UsualLanes : IPairedLanes<Vector<int>>
{
    public static int Count => Vector<int>.Count;

    [MethodImpl(Lanes.Inline)]
    public static Vector<int> Load(int* from) => Vector.Load(from);

    [MethodImpl(Lanes.Inline)]
    public static Vector<int> All(int value) => new(value);

    [MethodImpl(Lanes.Inline)]
    public static Vector<int> AddProducts(Vector<int> sum, Vector<int> values, Vector<int> weights) => Avx2.IsSupported && Count == Vector256<int>.Count
        ? sum + Avx2.MultiplyAddAdjacent(values.AsVector256().AsInt16(), weights.AsVector256().AsInt16()).AsVector()
        : sum + (((values << 16) >> 16) * ((weights << 16) >> 16)) + ((values >> 16) * (weights >> 16));

    [MethodImpl(Lanes.Inline)]
    public static void Store(Vector<int> low, Vector<int> high, int shift, int floor, int* extra, int* to)
    {
        (Vector<int> least, Vector<int> most) = (All(floor), All(short.MaxValue));
        Vector<int> words = (Vector.Clamp(low >> shift, least, most) & All(0xFFFF)) | (Vector.Clamp(high >> shift, least, most) << 16);
        (extra is null ? words : Vector.AsVectorInt32(Vector.AddSaturate(Vector.AsVectorInt16(words), Vector.AsVectorInt16(Load(extra))))).Store(to);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Narrows two vectors into one, and clips what does not fit. On AVX2 the portable call takes four times the instructions.</summary>
internal static class Packing
{
    /// <summary>Undoes the packing instructions' work within halves.</summary>
    private const byte InOrder = 0b11_01_10_00;

    [MethodImpl(Inline)]
    public static Vector256<short> Pack(Vector256<int> first, Vector256<int> second) => Avx2.IsSupported
        ? Avx2.Permute4x64(Avx2.PackSignedSaturate(first, second).AsInt64(), InOrder).AsInt16()
        : Vector256.NarrowWithSaturation(first, second);

    [MethodImpl(Inline)]
    public static Vector<short> Pack(Vector<int> first, Vector<int> second) =>
        IsAvx2 ? Pack(first.AsVector256(), second.AsVector256()).AsVector() : Vector.NarrowWithSaturation(first, second);

    [MethodImpl(Inline)]
    public static Vector<sbyte> Pack(Vector<short> first, Vector<short> second) => IsAvx2
        ? Avx2.Permute4x64(Avx2.PackSignedSaturate(first.AsVector256(), second.AsVector256()).AsInt64(), InOrder).AsSByte().AsVector()
        : Vector.NarrowWithSaturation(first, second);

    /// <summary>8-bit codes, from codes less 128.</summary>
    [MethodImpl(Inline)]
    public static Vector<byte> Codes(Vector<short> first, Vector<short> second) => Vector.AsVectorByte(Pack(first, second)) ^ new Vector<byte>(128);
}

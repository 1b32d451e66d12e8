using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Pixels;

/// <summary>As many floats as one vector has bytes. A kernel that works on them together keeps them in registers.</summary>
internal readonly struct FourVectors(Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d)
{
    public static int Count => Vector<byte>.Count;

    public Vector<float> A => a;

    public Vector<float> B => b;

    public Vector<float> C => c;

    public Vector<float> D => d;

    [MethodImpl(Lanes.Inline)]
    public static FourVectors Of(Vector<byte> codes)
    {
        [MethodImpl(Lanes.Inline)]
        static Vector<float> Floats(Vector<uint> values) => Vector.ConvertToSingle(Vector.AsVectorInt32(values));

        Vector<ushort> low = Vector.WidenLower(codes), high = Vector.WidenUpper(codes);
        return new(Floats(Vector.WidenLower(low)), Floats(Vector.WidenUpper(low)), Floats(Vector.WidenLower(high)), Floats(Vector.WidenUpper(high)));
    }

    [MethodImpl(Lanes.Inline)]
    public void Put(float[] target, int index)
    {
        target.Put(index, a);
        target.Put(index + Lanes.Count, b);
        target.Put(index + (2 * Lanes.Count), c);
        target.Put(index + (3 * Lanes.Count), d);
    }
}

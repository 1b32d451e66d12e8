using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Numerics;

/// <summary>One complex number in each vector lane, so that a transform works on that many sequences at once.</summary>
internal readonly struct ComplexLanes(Vector<float> real, Vector<float> imaginary)
{
    public readonly Vector<float> Real = real;
    public readonly Vector<float> Imaginary = imaginary;

    /// <summary>The floats in one value: the real lanes, then the imaginary ones.</summary>
    public static int Floats => 2 * Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, float factor) => new(a.Real * factor, a.Imaginary * factor);

    /// <summary>Multiplies every lane by the complex number X + iY.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector2 factor) =>
        new((a.Real * factor.X) - (a.Imaginary * factor.Y), (a.Real * factor.Y) + (a.Imaginary * factor.X));

    /// <summary>The complex number of length one at an angle in radians.</summary>
    public static Vector2 Turn(double angle) => new((float)Math.Cos(angle), (float)Math.Sin(angle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes TimesI() => new(-Imaginary, Real);
}

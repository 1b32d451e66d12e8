using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Numerics;

/// <summary>Random values on a lattice and smooth noise between them, all from -1 to 1.</summary>
internal readonly struct ValueNoise(int seed)
{
    [MethodImpl(Lanes.Inline)]
    public float Cell(int x, int y)
    {
        uint hash = ((uint)x * 0x9E3779B1) + ((uint)y * 0x85EBCA77) + ((uint)seed * 0xC2B2AE3D);
        hash = (hash ^ (hash >> 15)) * 0x2C1B3C6D;
        hash = (hash ^ (hash >> 13)) * 0x297A2D39;
        return (int)(hash ^ (hash >> 16)) * (1f / int.MaxValue);
    }

    public float Cell(float x, float y) => Cell((int)MathF.Floor(x), (int)MathF.Floor(y));

    [MethodImpl(Lanes.Inline)]
    public float Smooth(float x, float y)
    {
        int left = float.ConvertToIntegerNative<int>(MathF.Floor(x)), top = float.ConvertToIntegerNative<int>(MathF.Floor(y));
        float across = Ramp.Smooth(0, 1, x - left), down = Ramp.Smooth(0, 1, y - top);
        return float.Lerp(
            float.Lerp(Cell(left, top), Cell(left + 1, top), across),
            float.Lerp(Cell(left, top + 1), Cell(left + 1, top + 1), across),
            down);
    }

    /// <summary>Octaves from one wavelength down to another, each <paramref name="persistence"/> times as strong as the last.</summary>
    [MethodImpl(Lanes.Kernel)]
    public float Fractal(float x, float y, float longest, float shortest, float persistence = 0.75f)
    {
        float sum = 0, strength = 0.5f;
        (x, y) = (x / longest, y / longest);
        for (float wavelength = longest; wavelength > shortest; wavelength /= 2.5f)
        {
            sum += strength * Smooth(x, y) * Ramp.Smooth(shortest, 2 * shortest, wavelength);
            strength *= persistence;

            // Turning each octave hides the lattice.
            (x, y) = ((2 * x) + (1.5f * y) + 17, (2 * y) - (1.5f * x) + 5);
        }

        return sum;
    }
}

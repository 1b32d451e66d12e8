using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>What lies beyond the town: hazy hills, the sky and drifting clouds, as reflectance under the frame's full light.</summary>
internal sealed class SkyDome(int seed, Shot shot)
{
    private static readonly Vector3 Zenith = Paint.Linear(0x6CA0E0), Horizon = Paint.Linear(0xCCE0F0), Hills = Paint.Linear(0x7C9C98);
    private static readonly Vector3 CloudTop = Paint.Linear(0xF8F6F4), CloudBase = Paint.Linear(0xC0C8D8);

    private readonly ValueNoise noise = new(seed);
    private readonly float drift = (float)(shot.Time.Ticks / (double)TimeSpan.TicksPerHour % 1000) * 2;

    /// <param name="right">The tangent of the angle from straight ahead.</param>
    /// <param name="up">The tangent of the angle above the horizon.</param>
    [MethodImpl(Lanes.Kernel)]
    public Vector3 At(float right, float up)
    {
        for (int ridge = 0; ridge < 2 && up < 0.05f; ridge++)
        {
            if (up < (0.018f * ridge) + (0.035f * noise.Fractal(right, 7 * ridge, 0.22f, 0.004f, 0.38f)))
            {
                return Vector3.Lerp(Hills, Horizon, 0.15f + (0.3f * ridge) - (3 * MathF.Min(up, 0)));
            }
        }

        float distance = 1 / (up + 0.25f), x = (2.2f * right * distance) + drift, y = 5 * distance;
        float density = noise.Fractal(x, y, 1.1f, 0.02f, 0.54f) + (0.9f * shot.Overcast);
        float above = noise.Fractal(x, y - 0.22f, 1.1f, 0.1f, 0.48f) + (0.9f * shot.Overcast);
        var cloud = Vector3.Lerp(CloudTop, CloudBase, Ramp.Smooth(0.1f, 0.8f, above));
        return Vector3.Lerp(Vector3.Lerp(Horizon, Zenith, Ramp.Smooth(-0.05f, 0.17f, up)), cloud, Ramp.Smooth(0.08f, 0.36f, density));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>Turns the summer town's reflectance into that of autumn or of snow.</summary>
internal sealed class Season(int seed, Shot shot)
{
    private readonly ValueNoise noise = new(seed);

    [MethodImpl(Lanes.Inline)]
    public Vector3 Dress(Vector3 summer, Vector3 point, in Face face, bool isLawn)
    {
        Vector3 colour = summer;
        if (shot.Autumn > 0 && (isLawn || face.Paint.Finish == Finish.Leaves))
        {
            Vector3 turned = isLawn ? new(0.85f, 0.8f, 0.28f) : new(1.7f, 0.75f + (0.3f * noise.Smooth(point.X / 4, point.Y / 4)), 0.12f);
            colour = Vector3.Lerp(summer, summer.Y * turned, shot.Autumn);
        }

        if (shot.Snow > 0)
        {
            float depth = shot.Snow - 0.5f + (0.6f * noise.Fractal(point.X, point.Y, 4, 0.2f));
            float cover = Ramp.Smooth(-0.1f, 0.1f, depth) * Ramp.Smooth(0.4f, 0.8f, face.Normal.Z);
            colour = Vector3.Lerp(colour, new Vector3(0.7f, 0.71f, 0.74f) + (0.25f * summer), cover);
        }

        return colour;
    }
}

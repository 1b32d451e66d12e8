using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>The band of pixels around the shadows' outlines in which the light changes.</summary>
internal sealed class Penumbra
{
    /// <summary>Units. Where a shadow ends at an object there is no penumbra, only the blur of the lens.</summary>
    private const float LensBlur = 1.5f;

    /// <summary>Units of softness. A sharper edge where the light does not explain the step is an object's.</summary>
    private const float SharpEdge = 3.5f;

    private readonly BorderPoint[] border;
    private readonly int[] nearest;

    public Penumbra(Shadows shadows)
    {
        Plane mask = shadows.Mask;
        float unit = ShadowBorder.UnitOf(mask), thin = LensBlur * unit;
        border = Array.ConvertAll(shadows.Border, point =>
            !point.IsLight && point.Softness < SharpEdge * unit ? point with { Inner = thin, Outer = thin } : point);
        nearest = FindNearest(mask);
        Band = Plane.From(mask.Width, mask.Height, (x, y) =>
        {
            ref readonly BorderPoint point = ref NearestTo((y * mask.Width) + x);
            return Vector2.Distance(new(x, y), point.Position) < 1 + (mask[x, y] > 0 ? point.Inner : point.Outer) ? 1 : 0;
        });
    }

    /// <summary>1 in the band and 0 elsewhere.</summary>
    public Plane Band { get; }

    /// <summary>The part of the band where the light alone changes.</summary>
    public Plane LightBand() => Plane.From(Band.Width, Band.Height, (x, y) => NearestTo((y * Band.Width) + x).IsLight ? Band[x, y] : 0);

    public ref readonly BorderPoint NearestTo(int pixel) => ref border[nearest[pixel]];

    /// <summary>Each pixel's nearest point, by handing candidates on in two sweeps (Danielsson 1980).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindNearest(Plane mask)
    {
        int[] found = new int[mask.Area];
        Vector2[] positions = Array.ConvertAll(border, point => point.Position);
        for (int i = 0; i < border.Length; i++)
        {
            found[mask.IndexAt(positions[i])] = i;
        }

        for (int direction = 1; direction >= -1; direction -= 2)
        {
            for (int row = 0; row < mask.Height; row++)
            {
                int y = direction > 0 ? row : mask.Height - 1 - row, start = y * mask.Width;
                int before = Math.Clamp(y - direction, 0, mask.Height - 1) * mask.Width;
                for (int x = 0; x < mask.Width; x++)
                {
                    found[start + x] = Nearer(new(x, y), found[start + x], found[before + x]);
                    found[start + x] = Nearer(new(x, y), found[start + x], found[start + Math.Max(x - 1, 0)]);
                }

                for (int x = mask.Width - 2; x >= 0; x--)
                {
                    found[start + x] = Nearer(new(x, y), found[start + x], found[start + x + 1]);
                }
            }
        }

        return found;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Nearer(Vector2 pixel, int first, int second) =>
            Vector2.DistanceSquared(pixel, positions[second]) < Vector2.DistanceSquared(pixel, positions[first]) ? second : first;
    }
}

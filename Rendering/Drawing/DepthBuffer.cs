using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>Scan conversion of triangles whose corners are (column, row, nearness). The nearest wins.</summary>
internal static class DepthBuffer
{
    /// <param name="owners">If not null, gets <paramref name="owner"/> wherever the triangle wins.</param>
    [MethodImpl(Lanes.Kernel)]
    public static void Draw(Plane nearness, int[]? owners, int owner, Vector3 a, Vector3 b, Vector3 c)
    {
        (a, b) = a.Y <= b.Y ? (a, b) : (b, a);
        (b, c) = b.Y <= c.Y ? (b, c) : (c, b);
        (a, b) = a.Y <= b.Y ? (a, b) : (b, a);
        int bottom = Math.Min(nearness.Height, Ceiling(c.Y));
        for (int y = Math.Max(0, Ceiling(a.Y)); y < bottom; y++)
        {
            Vector3 left = Crossing(a, c, y), right = y < b.Y ? Crossing(a, b, y) : Crossing(b, c, y);
            (left, right) = left.X <= right.X ? (left, right) : (right, left);
            float slope = (right.Z - left.Z) / (right.X - left.X);
            int end = Math.Min(nearness.Width, Ceiling(right.X));
            for (int x = Math.Max(0, Ceiling(left.X)); x < end; x++)
            {
                int pixel = (y * nearness.Width) + x;
                float here = left.Z + (slope * (x - left.X));
                if (here > nearness.Data[pixel])
                {
                    nearness.Data[pixel] = here;
                    owners?[pixel] = owner;
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static int Ceiling(float value) => float.ConvertToIntegerNative<int>(MathF.Ceiling(value));

    [MethodImpl(Lanes.Inline)]
    private static Vector3 Crossing(Vector3 from, Vector3 to, int row) => Vector3.Lerp(from, to, (row - from.Y) / (to.Y - from.Y));
}

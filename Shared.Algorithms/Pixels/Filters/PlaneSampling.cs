using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Pixels;

/// <summary>Reads a plane at single positions, which may lie between or beyond its pixels; edges are repeated.</summary>
internal static class PlaneSampling
{
    /// <summary>The index of the nearest pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexAt(this Plane plane, Vector2 position) =>
        (Math.Clamp((int)(position.Y + 0.5f), 0, plane.Height - 1) * plane.Width) + Math.Clamp((int)(position.X + 0.5f), 0, plane.Width - 1);

    /// <summary>The slope per pixel, by central differences.</summary>
    public static Vector2 GradientAt(this Plane plane, Vector2 position) => 0.5f * new Vector2(
        plane.Bilinear(position + Vector2.UnitX) - plane.Bilinear(position - Vector2.UnitX),
        plane.Bilinear(position + Vector2.UnitY) - plane.Bilinear(position - Vector2.UnitY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Bilinear(this Plane plane, Vector2 position)
    {
        position = Vector2.ClampNative(position, Vector2.Zero, new(plane.Width - 1, plane.Height - 1));
        int left = (int)position.X, top = (int)position.Y;
        int right = Math.Min(left + 1, plane.Width - 1), bottom = Math.Min(top + 1, plane.Height - 1);
        return float.Lerp(
            float.Lerp(plane[left, top], plane[right, top], position.X - left),
            float.Lerp(plane[left, bottom], plane[right, bottom], position.X - left),
            position.Y - top);
    }
}

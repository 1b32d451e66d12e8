using System.Numerics;

namespace Evenlight.Rendering;

/// <summary>Where things are, in metres from the fountain: x along the street, y towards it.</summary>
internal static class TownPlan
{
    public const float RoadMiddle = 18, RoadHalfWidth = 3.8f, Frontage = 26;

    /// <summary>The radius of the round, paved place about the fountain.</summary>
    public const float Rondel = 8.5f;

    public static Matrix4x4 ToWorld { get; } = Matrix4x4.CreateRotationZ(-0.3f) * Matrix4x4.CreateTranslation(-2, 47, 0);

    public static Matrix4x4 FromWorld { get; } = Matrix4x4.Invert(ToWorld, out Matrix4x4 inverse) ? inverse : default;

    /// <summary>The placement of something that stands at a spot, turned by an angle in radians.</summary>
    public static Matrix4x4 At(float x, float y, float turn = 0) =>
        Matrix4x4.CreateRotationZ(turn) * Matrix4x4.CreateTranslation(x, y, 0) * ToWorld;

    /// <summary>The signed distance to the four lawns: negative on grass.</summary>
    public static float ToLawn(float x, float y)
    {
        float outline = MathF.Max(MathF.Abs(x) - 24, MathF.Abs(y + 0.5f) - 10);
        float paths = MathF.Max(3.2f - MathF.Abs(x), 2.2f - MathF.Abs(y));
        return MathF.Max(MathF.Max(outline, paths), Rondel - MathF.Sqrt((x * x) + (y * y)));
    }
}

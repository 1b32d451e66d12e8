using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>
/// What a distant light reaches: a depth buffer seen from it (Williams 1978), read by percentage-closer
/// filtering (Reeves, Salesin and Cook 1987). The penumbra is about two texels wide.
/// </summary>
internal sealed class ShadowMap
{
    /// <summary>The box, in metres, within which things can be shadowed; beyond it lie only distant roofs.</summary>
    private static readonly Vector3 Low = new(-55, 18, 0), High = new(55, 95, 20);

    private readonly Plane nearness;
    private readonly Matrix4x4 worldToMap;
    private readonly float texel;

    /// <param name="texel">Metres.</param>
    /// <param name="range">The corners of the box to cover, if it is not the town square's.</param>
    public ShadowMap(Vector3 toLight, float texel, ReadOnlySpan<Face> faces, Workspace workspace, (Vector3 Low, Vector3 High)? range = null)
    {
        (Vector3 low, Vector3 high) = range ?? (Low, High);
        this.texel = texel;
        Vector3 across = Vector3.Normalize(Vector3.Cross(Vector3.UnitZ, toLight)) / texel, down = Vector3.Cross(toLight, across);
        Vector3 middle = (low + high) / 2, size = high - low;
        nearness = workspace.Plane((int)Vector3.Dot(Vector3.Abs(across), size) + 3, (int)Vector3.Dot(Vector3.Abs(down), size) + 3);
        nearness.Pixels.Clear();
        worldToMap = Matrix4x4.CreateTranslation(-middle) * new Matrix4x4(
            across.X, down.X, toLight.X, 0,
            across.Y, down.Y, toLight.Y, 0,
            across.Z, down.Z, toLight.Z, 0,
            nearness.Width / 2f, nearness.Height / 2f, size.Length(), 1);
        Add(faces);
    }

    [MethodImpl(Lanes.Kernel)]
    public void Add(ReadOnlySpan<Face> faces)
    {
        foreach (ref readonly Face face in faces)
        {
            DepthBuffer.Draw(nearness, null, 0, ToMap(face.A), ToMap(face.B), ToMap(face.C));
        }
    }

    /// <summary>Whether a face lies near enough to matter.</summary>
    public static bool IsWithinRange(Face face) => face.A.Y < High.Y && face.A.X > Low.X && face.A.X < High.X;

    /// <summary>The share of the light that reaches a point of a surface.</summary>
    [MethodImpl(Lanes.Kernel)]
    public float Reach(Vector3 point, Vector3 normal)
    {
        // Lifted off its surface, the point cannot be shadowed by it. The ground is not in the map, and needs no lift.
        Vector3 at = ToMap(point.Z > 0.01f ? point + (normal * 2.2f * texel) : point);
        int x = float.ConvertToIntegerNative<int>(at.X + 0.5f), y = float.ConvertToIntegerNative<int>(at.Y + 0.5f);
        if (x < 1 || y < 1 || x >= nearness.Width - 1 || y >= nearness.Height - 1)
        {
            return 1;
        }

        Vector3 across = SplineWeights(at.X - x), down = SplineWeights(at.Y - y);
        int first = ((y - 1) * nearness.Width) + x - 1;
        Vector3 lit = (down.X * Lit(first, at.Z)) + (down.Y * Lit(first + nearness.Width, at.Z))
            + (down.Z * Lit(first + (2 * nearness.Width), at.Z));
        return Vector3.Dot(lit, across);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector3 SplineWeights(float offset) =>
        new(0.5f * (0.5f - offset) * (0.5f - offset), 0.75f - (offset * offset), 0.5f * (0.5f + offset) * (0.5f + offset));

    [MethodImpl(Lanes.Inline)]
    private Vector3 Lit(int first, float depth) =>
        (Vector128.LessThan(Vector128.LoadUnsafe(ref nearness.Data[first]), Vector128.Create(depth)) & Vector128<float>.One).AsVector3();

    [MethodImpl(Lanes.Inline)]
    private Vector3 ToMap(Vector3 point) => Vector3.Transform(point, worldToMap);
}

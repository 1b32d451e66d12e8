using System.Numerics;

namespace Evenlight.Rendering;

/// <param name="Normal">For shading; it points out of the solid, or out of the tree's crown.</param>
internal readonly record struct Face(Vector3 A, Vector3 B, Vector3 C, Vector3 Normal, Paint Paint);

/// <summary>Triangles in metres, z up, and the solids that they are built from.</summary>
internal sealed class Mesh
{
    public List<Face> Faces { get; } = [];

    /// <summary>From the coordinates in which solids are given to the world's. It may turn and move, but not scale.</summary>
    public Matrix4x4 Placement { get; set; } = Matrix4x4.Identity;

    public void Triangle(Vector3 a, Vector3 b, Vector3 c, Vector3 normal, Paint paint) => Faces.Add(new(
        Vector3.Transform(a, Placement),
        Vector3.Transform(b, Placement),
        Vector3.Transform(c, Placement),
        Vector3.TransformNormal(Vector3.Normalize(normal), Placement),
        paint));

    /// <summary>The corners run anticlockwise, seen from outside.</summary>
    public void Quad(Vector3 a, Vector3 b, Vector3 c, Vector3 d, Paint paint)
    {
        var normal = Vector3.Cross(c - a, d - b);
        if (normal != Vector3.Zero)
        {
            Triangle(a, b, c, normal, paint);
            Triangle(a, c, d, normal, paint);
        }
    }

    /// <summary>An upright rectangle that faces towards negative y.</summary>
    public void Panel(Vector3 foot, float width, float height, Paint paint)
    {
        Vector3 half = new(width / 2, 0, 0), up = new(0, 0, height);
        Quad(foot - half, foot + half, foot + half + up, foot - half + up, paint);
    }

    /// <summary>A box standing on the middle of its base.</summary>
    public void Box(Vector3 foot, Vector3 size, Paint paint) => Taper(foot, size, new(size.X, size.Y), paint);

    /// <summary>A box whose top has another size: a roof, a spire, a car's cabin.</summary>
    public void Taper(Vector3 foot, Vector3 size, Vector2 top, Paint paint)
    {
        ReadOnlySpan<Vector2> corners = [new(-0.5f, -0.5f), new(0.5f, -0.5f), new(0.5f, 0.5f), new(-0.5f, 0.5f)];
        Span<Vector3> low = stackalloc Vector3[4], high = stackalloc Vector3[4];
        for (int i = 0; i < 4; i++)
        {
            low[i] = foot + new Vector3(corners[i] * new Vector2(size.X, size.Y), 0);
            high[i] = foot + new Vector3(corners[i] * top, size.Z);
        }

        for (int i = 0; i < 4; i++)
        {
            Quad(low[i], low[(i + 1) % 4], high[(i + 1) % 4], high[i], paint);
        }

        Quad(high[0], high[1], high[2], high[3], paint);
    }

    /// <summary>Turns a profile of (radius, height), given from the bottom up, about an upright axis.</summary>
    public void Lathe(Vector3 foot, ReadOnlySpan<(float Radius, float Height)> profile, int sides, Paint paint)
    {
        Vector3 At((float Radius, float Height) ring, int side) =>
            foot + new Vector3(ring.Radius * MathF.Cos(MathF.Tau * side / sides), ring.Radius * MathF.Sin(MathF.Tau * side / sides), ring.Height);

        for (int ring = 1; ring < profile.Length; ring++)
        {
            for (int side = 0; side < sides; side++)
            {
                Quad(At(profile[ring - 1], side), At(profile[ring - 1], side + 1), At(profile[ring], side + 1), At(profile[ring], side), paint);
            }
        }
    }

    /// <summary>An open six-sided tube: a branch, a leg, a wheel's tread.</summary>
    public void Rod(Vector3 from, Vector3 to, float radius, Paint paint)
    {
        const int Sides = 6;
        var along = Vector3.Normalize(to - from);
        var first = Vector3.Normalize(Vector3.Cross(along, new(0.6f, 0.7f, 0.1f)));
        var second = Vector3.Cross(along, first);
        Vector3 Out(int side) => radius * ((first * MathF.Cos(MathF.Tau * side / Sides)) + (second * MathF.Sin(MathF.Tau * side / Sides)));

        for (int side = 0; side < Sides; side++)
        {
            Quad(from + Out(side), from + Out(side + 1), to + Out(side + 1), to + Out(side), paint);
        }
    }

    /// <summary>An upright disc whose axis runs along y.</summary>
    public void Disc(Vector3 centre, float radius, Paint paint)
    {
        const int Sides = 12;
        Vector3 Rim(int side) => centre + (radius * new Vector3(MathF.Cos(MathF.Tau * side / Sides), 0, MathF.Sin(MathF.Tau * side / Sides)));

        for (int side = 0; side < Sides; side++)
        {
            Triangle(centre, Rim(side), Rim(side + 1), -Vector3.UnitY, paint);
        }
    }
}

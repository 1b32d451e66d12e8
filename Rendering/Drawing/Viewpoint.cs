using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>A level pinhole camera above the origin, looking along y through a shifted lens, so that uprights stay upright.</summary>
/// <param name="Elevation">Metres.</param>
/// <param name="Focal">Pixels.</param>
/// <param name="Vanishing">The pixel straight ahead, on the horizon.</param>
internal readonly record struct Viewpoint(float Elevation, float Focal, Vector2 Vanishing)
{
    /// <summary>Metres ahead within which nothing is in view, though it may cast a shadow.</summary>
    private const float Nearest = 5;

    /// <summary>The point seen at a pixel, where nearness is the inverse of the distance ahead.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector3 PointAt(int x, int y, float nearness)
    {
        float ahead = 1 / nearness, scale = ahead / Focal;
        return new((x - Vanishing.X) * scale, ahead, Elevation - ((y - Vanishing.Y) * scale));
    }

    /// <summary>Negative above the horizon.</summary>
    public float GroundNearness(int row) => (row - Vanishing.Y) / (Focal * Elevation);

    /// <summary>Draws faces, which own their pixels by their index plus <paramref name="firstOwner"/>.</summary>
    public void Draw(List<Face> faces, Plane nearness, int[] owners, int firstOwner)
    {
        for (int i = 0; i < faces.Count; i++)
        {
            Face face = faces[i];
            if (face.A.Y > Nearest && face.B.Y > Nearest && face.C.Y > Nearest)
            {
                DepthBuffer.Draw(nearness, owners, firstOwner + i, Project(face.A), Project(face.B), Project(face.C));
            }
        }
    }

    private Vector3 Project(Vector3 point) => new(Vanishing + (Focal / point.Y * new Vector2(point.X, Elevation - point.Z)), 1 / point.Y);
}

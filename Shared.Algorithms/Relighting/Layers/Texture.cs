using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>How much detail a picture has around each cell: the mean of |b − mean(b)|, both over 5 × 5 cells, in log light.</summary>
internal static class Texture
{
    public static Plane Of(Plane brightness, Workspace workspace)
    {
        Plane texture = Blur.Box(brightness, 2, workspace);
        Blur.Box(texture.Fill(i => Vector.Abs(brightness.At(i) - texture.At(i))), texture, 2);
        return texture;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>How much detail a picture has around each cell: the mean of |b − mean(b)|, both over 5 × 5 cells, in log light.</summary>
internal static class Texture
{
    [MethodImpl(Lanes.Kernel)]
    public static Plane Of(Plane brightness, Workspace workspace)
    {
        Plane texture = Blur.Box(brightness, 2, workspace);
        for (int i = 0; i < texture.Area; i += Lanes.Count)
        {
            texture.Put(i, Vector.Abs(brightness.At(i) - texture.At(i)));
        }

        Blur.Box(texture, texture, 2);
        return texture;
    }
}

using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Finds fog, rain and glare by the texture that they hide. They add light to a scene (Koschmieder 1924), where a shadow multiplies it,
/// so no gain can take them out: it would only paint the reflectance's dark hills and green trees on the fog.
/// </summary>
internal static class Veil
{
    /// <summary>The shares of its usual <see cref="Texture"/> between which a scene comes to be recognisable, and the texture of noise.</summary>
    private const float Veiled = 0.25f, Clear = 0.5f, Grain = 0.005f;

    /// <summary>Cells to a block, and the cells beside the frame's edge whose texture is that edge's.</summary>
    private const int Step = 16, Margin = 4;

    /// <summary>In blocks. Where the gain sets in, it must do so too slowly to be seen.</summary>
    private const float Softness = 1.6f;

    /// <summary>From 0 to 1: how far the frame shows the usual amount of detail near each cell.</summary>
    /// <param name="texture">The frame's, where <paramref name="usual"/> is the reflectance's.</param>
    public static Plane Absence(Plane texture, Plane usual, Plane seen, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane shares = scratch.PlaneOf(texture, i => Min((texture.At(i) + All(Grain)) / (usual.At(i) + All(Grain)), All(1)));
        Plane blocks = PushPull.Coarse(shares, Morphology.Erode(seen, Margin, scratch), Step, scratch);
        Blur.Gaussian(blocks.Fill(i => Ramp(blocks.At(i), Veiled, Clear)), blocks, Softness);
        return Enlarger.Enlarge(new(seen.Width, seen.Height, Step), blocks, workspace);
    }
}

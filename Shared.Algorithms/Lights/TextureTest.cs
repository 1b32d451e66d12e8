using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>
/// Light scales a surface and leaves its log gradients as they were; an object replaces them. This weighs the two
/// explanations in each cell, with heavy tails, so that a shadow's edge, which neither explains, counts for nothing.
/// </summary>
internal static class TextureTest
{
    /// <summary>The share of a surface's contrast that a frame is expected to show, after noise reduction and the codec.</summary>
    private const float Survival = 0.7f;

    /// <summary>What passes from a cell to the next on flat ground: evidence carries for about ten cells.</summary>
    private const float Carry = 0.9f;

    /// <summary>In log light, plus so many codes of noise: the step that halves a link.</summary>
    private const float Border = 0.12f, BorderCodes = 2;

    /// <summary>In log light: a weaker edge of the reflectance says little about the frame's contrast, and a stronger one no more.</summary>
    private const float PlainEdge = 0.3f;

    /// <summary>The share of the reflectance's contrast that the whole frame shows, from a fifth to 1: less in fog and against the sun.</summary>
    [MethodImpl(Kernel)]
    public static float Contrast(Plane frame, Plane reflectance, Plane ground)
    {
        Vector<float> shared = default, own = All(1e-6f);
        for (int i = 0; i + 2 + Count <= frame.Area; i += 3 * Count)
        {
            Vector<float> edge = reflectance.At(i + 2) - reflectance.At(i);
            Vector<float> weight = ground.At(i) * ground.At(i + 2) * edge / MulAdd(edge, edge, All(PlainEdge * PlainEdge));
            shared = MulAdd(weight, frame.At(i + 2) - frame.At(i), shared);
            own = MulAdd(weight, edge, own);
        }

        return Math.Clamp(Vector.Sum(shared) / Vector.Sum(own), 0.2f, 1);
    }

    /// <summary>The log likelihood ratio for a lost texture over a surviving one: above 0 speaks for an object.</summary>
    /// <param name="frame">The frame's brightness.</param>
    /// <param name="reflectance">The reflectance's brightness.</param>
    /// <param name="noise">The log light that one code is worth in each cell of the frame.</param>
    /// <param name="contrast">From <see cref="Contrast"/>.</param>
    [MethodImpl(Kernel)]
    public static void Lost(Plane frame, Plane reflectance, Plane noise, float contrast, Plane lost)
    {
        float survival = Survival * contrast;
        int width = frame.Width, first = Math.Min(width, frame.Area), end = frame.Area - width;
        for (int i = first; i < end; i += Count)
        {
            Vector<float> floor = noise.At(i) * noise.At(i);
            Vector<float> across = frame.At(i + 1) - frame.At(i - 1), down = frame.At(i + width) - frame.At(i - width);
            Vector<float> restAcross = across - ((reflectance.At(i + 1) - reflectance.At(i - 1)) * survival);
            Vector<float> restDown = down - ((reflectance.At(i + width) - reflectance.At(i - width)) * survival);
            Vector<float> asLight = MulAdd(restAcross, restAcross, MulAdd(restDown, restDown, floor));
            Vector<float> asObject = MulAdd(across, across, MulAdd(down, down, floor));
            lost.Put(i, Clamp(Log(asLight / asObject), -2, 2));
        }

        lost.Row(0).Clear();
        lost.Row(frame.Height - 1).Clear();
        for (int y = 0; y < frame.Height; y++)
        {
            lost[0, y] = lost[width - 1, y] = 0;
        }
    }

    /// <summary>
    /// Links neighbouring cells into regions. An object is flat in the frame and a shadow is flat in its difference
    /// from the reflectance, so a border lies only where both step.
    /// </summary>
    [MethodImpl(Kernel)]
    public static RegionSum Regions(Plane frame, Plane difference, Plane noise, Workspace workspace)
    {
        Plane right = workspace.PlaneLike(frame), below = workspace.PlaneLike(frame);
        Link(frame, difference, noise, 1, right);
        Link(frame, difference, noise, frame.Width, below);
        return new(right, below);
    }

    [MethodImpl(Kernel)]
    private static void Link(Plane frame, Plane difference, Plane noise, int offset, Plane links)
    {
        for (int i = 0; i < frame.Area - offset; i += Count)
        {
            Vector<float> step = Min(Vector.Abs(frame.At(i + offset) - frame.At(i)), Vector.Abs(difference.At(i + offset) - difference.At(i)));
            Vector<float> size = step / MulAdd(noise.At(i), All(BorderCodes), All(Border));
            links.Put(i, All(Carry) / MulAdd(size * size, size * size, All(1)));
        }

        links.Pixels[^offset..].Clear();
    }
}

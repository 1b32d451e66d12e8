using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Survey;

/// <summary>The small grey picture on which a frame is judged and registered.</summary>
/// <param name="Codes">8-bit luma, row after row, followed by <see cref="Plane.Slack"/>.</param>
/// <param name="Shrink">Source pixels to one of these, along each axis.</param>
internal sealed record ReducedFrame(int Width, int Height, byte[] Codes, int Shrink)
{
    /// <summary>Pixels along the longer side. Hundreds of patches fit into this, and their mean is good to a fiftieth of a pixel.</summary>
    private const int SmallestSide = 400;

    /// <summary>The most that a JPEG decoder can shrink by itself.</summary>
    private const int LargestShrink = 8;

    /// <summary>Codes added before the logarithm, so that noise in black does not count as contrast.</summary>
    private const float BlackOffset = 12;

    public Homography SourceToReduced => Homography.Scaling(1.0 / Shrink, 1.0 / Shrink);

    public static int ShrinkFor(int width, int height)
    {
        int shrink = 1;
        while (shrink < LargestShrink && Math.Max(width, height) / (2 * shrink) >= SmallestSide && Math.Min(width, height) >= 2 * shrink)
        {
            shrink *= 2;
        }

        return shrink;
    }

    /// <param name="reduced">The RGB picture, decoded at <see cref="ShrinkFor"/> its source's size.</param>
    [MethodImpl(Kernel)]
    public static ReducedFrame From(Raster reduced, int sourceWidth, int sourceHeight)
    {
        int area = reduced.Width * reduced.Height;
        byte[] rgb = reduced.Data, codes = new byte[area + Plane.Slack];
        for (int i = 0; i < area; i += Vector128<byte>.Count)
        {
            Vector128<ushort> first = Vector128.Narrow(Luma(rgb, i), Luma(rgb, i + 4));
            Vector128.Narrow(first, Vector128.Narrow(Luma(rgb, i + 8), Luma(rgb, i + 12))).CopyTo(codes, i);
        }

        return new(reduced.Width, reduced.Height, codes, ShrinkFor(sourceWidth, sourceHeight));
    }

    /// <summary>Reduces linear luminance with white at 1.</summary>
    public static ReducedFrame From(Plane luminance)
    {
        int shrink = ShrinkFor(luminance.Width, luminance.Height), width = luminance.Width / shrink, height = luminance.Height / shrink;
        Plane whole = Plane.From(width * shrink, height * shrink, (x, y) => luminance[x, y]);
        var codes = new byte[(width * height) + Plane.Slack];
        Narrow(Resample.Resize(whole, width, height).Map(value => 255 * Srgb.Encode(value)).Data, 0, codes.AsSpan(0, width * height));
        return new(width, height, codes, shrink);
    }

    /// <summary>Turns codes into their logarithm, in which a change of light is an offset.</summary>
    [MethodImpl(Kernel)]
    public static void TakeLog(Plane codes)
    {
        for (int i = 0; i < codes.Area; i += Count)
        {
            codes.Put(i, Log(codes.At(i) + All(BlackOffset)));
        }
    }

    public ReadOnlySpan<byte> Row(int y) => Codes.AsSpan(y * Width, Width);

    public Plane ToPlane(Workspace workspace)
    {
        Plane plane = workspace.Plane(Width, Height);
        Widen(Codes, 0, plane.Area, plane.Data);
        return plane;
    }

    public Plane ToLog(Workspace workspace)
    {
        Plane plane = ToPlane(workspace);
        TakeLog(plane);
        return plane;
    }

    /// <summary>Of four pixels. JPEG's own weights give back the luma that was stored, without the coarser chroma's noise.</summary>
    [MethodImpl(Inline)]
    private static Vector128<uint> Luma(byte[] rgb, int first)
    {
        Vector128<byte> bytes = Vector128.Create(rgb, 3 * first);
        Vector128<uint> pixels = Vector128.Shuffle(bytes, Vector128.Create((byte)0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0)).AsUInt32();
        Vector128<uint> low = Vector128.Create(255u);
        return (((pixels & low) * 77) + (((pixels >> 8) & low) * 150) + (((pixels >> 16) & low) * 29) + Vector128.Create(128u)) >> 8;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>The products of a relit frame, as pictures of the canvas's size.</summary>
internal static class LightPictures
{
    /// <summary>In linear light: the grey that stands for a clean frame's own light, which leaves room for four times as much.</summary>
    public const float Neutral = 0.25f;

    /// <summary>The frame after its gain.</summary>
    public static Raster Clean(this LitFrame lit)
    {
        using var workspace = new Workspace();
        return Raster.From(new GainRows(lit, workspace));
    }

    /// <summary>What a grey card would look like at each place, under the light that was removed: the frame over its clean frame.</summary>
    public static Raster GreyCard(this LitFrame lit)
    {
        using var workspace = new Workspace();
        return Raster.From(new GreyCardRows(new(lit, workspace)));
    }

    /// <summary>White where more than half of the sun is hidden, and black elsewhere.</summary>
    [MethodImpl(Kernel)]
    public static Raster Mask(this LitFrame lit)
    {
        Grid grid = lit.Backdrop.Grid;
        using var workspace = new Workspace();
        var mask = new Raster(grid.CanvasWidth, grid.CanvasHeight, channels: 1);
        var hidden = new Enlarger(new(grid, workspace), lit.Shadows.Hidden, workspace);
        Vector<float> half = All(0.5f);
        for (int y = 0, width = mask.Width; y < mask.Height; y++)
        {
            Enlarger.Row row = hidden.MoveTo(y);
            for (int x = 0; x < width; x += Vector<byte>.Count)
            {
                Vector<short> low = Packing.Pack(Vector.GreaterThan(row.At(x), half), Vector.GreaterThan(row.At(x + Count), half));
                Vector<short> high = Packing.Pack(Vector.GreaterThan(row.At(x + (2 * Count)), half), Vector.GreaterThan(row.At(x + (3 * Count)), half));
                mask.Data.Put((y * width) + x, Vector.AsVectorByte(Packing.Pack(low, high)));
            }
        }

        return mask;
    }

    /// <summary>How surely the scene itself differs from the reflectance, from black to white. Black in the sky and where nothing is seen.</summary>
    public static Raster Change(this LitFrame lit)
    {
        Grid grid = lit.Backdrop.Grid;
        using var workspace = new Workspace();
        var picture = new Raster(grid.CanvasWidth, grid.CanvasHeight, channels: 1);
        Plane codes = lit.Comparison.Verdict.Change.Combine(lit.Comparison.Ground, (change, ground) => 255 * change * ground);
        Narrow(Enlarger.Enlarge(grid, codes, workspace).Data, 0, picture.Pixels);
        return picture;
    }

    private sealed class GreyCardRows(GainRows gain) : IColourRows
    {
        public int Width => gain.Width;

        public int Height => gain.Height;

        public float[][] Row(int y)
        {
            Vector<float> offset = All(PowerCode.Offset), grey = PowerCode.FromLog(All(MathF.Log(Neutral))) + offset;
            float[][] rows = gain.Row(y);
            foreach ((byte[] source, float[] clean) in gain.Source.Zip(rows))
            {
                new Plane(Width, 1, clean).Fill(x => (grey * (source.FloatsAt(x) + offset) / (Clamp(clean.At(x), 0, 255) + offset)) - offset);
            }

            return rows;
        }
    }
}

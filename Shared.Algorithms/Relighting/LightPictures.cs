using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>A frame's illumination as pictures of the canvas's size.</summary>
internal static class LightPictures
{
    /// <summary>In linear light: the grey that stands for the reflectance's own light, which leaves room for four times as much.</summary>
    public const float Neutral = 0.25f;

    /// <summary>White where more than half of the sun is hidden, and black elsewhere.</summary>
    [MethodImpl(Kernel)]
    public static Raster Mask(Grid grid, Illumination light)
    {
        using var workspace = new Workspace();
        var mask = new Raster(grid.CanvasWidth, grid.CanvasHeight, channels: 1);
        var hidden = new Enlarger(new(grid, workspace), light.Shadows.Hidden, workspace);
        Vector<float> half = All(0.5f);
        for (int y = 0, width = mask.Width; y < mask.Height; y++)
        {
            Enlarger.Row row = hidden.MoveTo(y);
            for (int x = 0; x < width; x += Vector<byte>.Count)
            {
                Vector<short> low = Vector.Narrow(Vector.GreaterThan(row.At(x), half), Vector.GreaterThan(row.At(x + Count), half));
                Vector<short> high = Vector.Narrow(Vector.GreaterThan(row.At(x + (2 * Count)), half), Vector.GreaterThan(row.At(x + (3 * Count)), half));
                mask.Data.Put((y * width) + x, Vector.AsVectorByte(Vector.Narrow(low, high)));
            }
        }

        return mask;
    }

    /// <summary>How surely the scene itself differs from the reflectance, from black to white. Black in the sky and where nothing is seen.</summary>
    public static Raster Change(Grid grid, Illumination light)
    {
        using var workspace = new Workspace();
        var picture = new Raster(grid.CanvasWidth, grid.CanvasHeight, channels: 1);
        Plane codes = light.Frame.Verdict.Change.Combine(light.Frame.Ground, (change, ground) => 255 * change * ground);
        Narrow(Enlarger.Enlarge(grid, codes, workspace).Data, 0, picture.Pixels);
        return picture;
    }

    /// <summary>What a grey card would look like at each place, under the light that was removed.</summary>
    [MethodImpl(Kernel)]
    public static Raster GreyCard(Grid grid, Illumination light)
    {
        using var workspace = new Workspace();
        var picture = new Raster(grid.CanvasWidth, grid.CanvasHeight);
        var columns = new Enlarger.Columns(grid, workspace);
        var channels = new Enlarger[3];
        float[][] rows = [.. channels.Select(_ => workspace.Array<float>(picture.Width))];
        for (int c = 0; c < 3; c++)
        {
            Plane logs = light.Light.Channel(c, workspace);
            TensorPrimitives.Add(logs.Pixels, Opponent.ToRgb(light.Frame.Grade.Excess)[c], logs.Pixels);
            channels[c] = new(columns, logs, workspace);
        }

        for (int y = 0; y < picture.Height; y++)
        {
            for (int c = 0; c < 3; c++)
            {
                Enlarger.Row row = channels[c].MoveTo(y);
                for (int x = 0; x < picture.Width; x += Count)
                {
                    rows[c].Put(x, PowerCode.FromLog(row.At(x) + All(MathF.Log(Neutral))));
                }
            }

            Interleaving.Join(rows[0], rows[1], rows[2], picture.Row(y));
        }

        return picture;
    }
}

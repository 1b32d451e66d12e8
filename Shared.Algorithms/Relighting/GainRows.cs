using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>Applies a frame's <see cref="Gain"/> at full resolution, a row at a time. Each pixel is the frame's own, times a gain.</summary>
internal sealed class GainRows : IColourRows
{
    private readonly LitFrame lit;
    private readonly GridColumns columns;
    private readonly GridSlicer slicer;

    /// <summary>On the grid: the <see cref="Layers"/>; and for each channel the gain's trim, and the clean frame over the reflectance.</summary>
    private readonly Plane[] layers, trims, overUsual;
    private readonly float[][] layerLines, trimLines, clean;
    private readonly byte[][] source;
    private readonly float[] levels, bases, overUsualLine;
    private readonly Gaps gaps;

    public GainRows(LitFrame lit, Workspace workspace)
    {
        (this.lit, Gain gain, Grid grid) = (lit, lit.Gain, lit.Backdrop.Grid);
        Grid nodes = gain.Base.Nodes;
        var table = new Plane(nodes.Width * BilateralGrid.Levels, nodes.Height, gain.Base.Tables[0]);
        slicer = new(grid with { Step = nodes.Step * grid.Step }, workspace.PlaneOf(table, i => PowerCode.Gain(table.At(i))).Data, workspace);
        (layers, trims, overUsual) = (Layers(gain, workspace), Factors(gain.Trim, null, workspace), Factors(gain.Clean, lit.Backdrop.Scene.Logs, workspace));
        columns = new(grid, workspace);
        gaps = new(lit, columns, workspace);

        T[][] Three<T>(int length)
            where T : unmanaged => [workspace.Array<T>(length), workspace.Array<T>(length), workspace.Array<T>(length)];

        (layerLines, trimLines, overUsualLine) = (Three<float>(grid.Width + 2), Three<float>(grid.Width + 2), workspace.Array<float>(grid.Width + 2));
        (source, clean, levels, bases) = (Three<byte>(Width), Three<float>(Width), workspace.Array<float>(Width), workspace.Array<float>(Width));
    }

    public int Width => lit.Frame.Width;

    public int Height => lit.Frame.Height;

    /// <summary>The red, green and blue codes of the latest row before the gain, with the overlay in its place.</summary>
    public byte[][] Source => source;

    [MethodImpl(Kernel)]
    public float[][] Row(int y)
    {
        for (int n = 0; n < 3; n++)
        {
            lit.Frame.Row(n, y).CopyTo(source[n]);
            lit.Print.Put(n, y, source[n]);
            columns.Line(layers[n], y, 0, Width, layerLines[n]);
            columns.Line(trims[n], y, 0, Width, trimLines[n]);
        }

        FindLevels(y, Width);
        slicer.Slice(y, levels, 0, bases, 0);
        Relight(Width);
        FollowRims(y, Width);
        gaps.MoveTo(y);
        for (int c = 0; c < 3; c++)
        {
            gaps.Fill(c, overUsual[c], clean[c]);
            lit.Print.DrawOpaque(c, y, clean[c]);
        }

        return clean;
    }

    /// <summary>The share of the base layer, the fine layer's factor times its share, and the leeway as a factor.</summary>
    [MethodImpl(Kernel)]
    private static Plane[] Layers(Gain gain, Workspace workspace)
    {
        (Plane baseShare, Plane fine, Plane leeway) = Opponent.Like(gain.Share, workspace);
        for (int i = 0; i < fine.Area; i += Count)
        {
            baseShare.Put(i, All(1) - gain.Share.At(i));
            fine.Put(i, gain.Share.At(i) * PowerCode.Gain(gain.Wanted.At(i)));
            leeway.Put(i, PowerCode.Gain(gain.Leeway.At(i)));
        }

        return [baseShare, fine, leeway];
    }

    [MethodImpl(Kernel)]
    private static Plane[] Factors(Opponent logs, Opponent? less, Workspace workspace)
    {
        (Plane red, Plane green, Plane blue) = Opponent.Like(logs.Tint, workspace);
        for (int i = 0; i < red.Area; i += Count)
        {
            Vector<float> brightness = logs.Brightness.At(i), warmth = logs.Warmth.At(i), tint = logs.Tint.At(i);
            if (less is not null)
            {
                brightness -= less.Brightness.At(i);
                warmth -= less.Warmth.At(i);
                tint -= less.Tint.At(i);
            }

            Channels factors = Channels.Of(brightness, warmth, tint);
            red.Put(i, factors.Red);
            green.Put(i, factors.Green);
            blue.Put(i, factors.Blue);
        }

        return [red, green, blue];
    }

    [MethodImpl(Kernel)]
    private void FindLevels(int y, int width)
    {
        (byte[] red, byte[] green, byte[] blue, float[] target) = (source[0], source[1], source[2], levels);
        (byte[] allRed, byte[] allGreen, byte[] allBlue) = (lit.Frame[0], lit.Frame[1], lit.Frame[2]);
        for (int x = 0; x < width; x += 2 * Count)
        {
            nint next = ((y + 1) * (nint)width) + x;
            Prefetch(ref allRed[0], next);
            Prefetch(ref allGreen[0], next);
            Prefetch(ref allBlue[0], next);
            Vector<short> sums = red.ShortsAt(x) + (green.ShortsAt(x) << 1) + blue.ShortsAt(x);
            target.Put(x, BilateralGrid.Level(Vector.ConvertToSingle(Vector.WidenLower(sums)) + All(4 * PowerCode.Offset)));
            target.Put(x + Count, BilateralGrid.Level(Vector.ConvertToSingle(Vector.WidenUpper(sums)) + All(4 * PowerCode.Offset)));
        }
    }

    [MethodImpl(Kernel)]
    private void Relight(int width)
    {
        (GridColumns places, float[] gains, float[] baseShare, float[] fine, Vector<float> offset) = (columns, bases, layerLines[0], layerLines[1], All(PowerCode.Offset));
        (byte[] red, byte[] green, byte[] blue) = (source[0], source[1], source[2]);
        (float[] redTrim, float[] greenTrim, float[] blueTrim) = (trimLines[0], trimLines[1], trimLines[2]);
        (float[] cleanRed, float[] cleanGreen, float[] cleanBlue) = (clean[0], clean[1], clean[2]);
        for (int x = 0; x < width; x += Count)
        {
            GridColumns.Place place = places.At(x);
            Vector<float> gain = MulAdd(gains.At(x), place.In(baseShare), place.In(fine));
            Channels lifted = Shoulder.Apply(
                new(red.FloatsAt(x) + offset, green.FloatsAt(x) + offset, blue.FloatsAt(x) + offset),
                new(gain * place.In(redTrim), gain * place.In(greenTrim), gain * place.In(blueTrim)));
            cleanRed.Put(x, lifted.Red - offset);
            cleanGreen.Put(x, lifted.Green - offset);
            cleanBlue.Put(x, lifted.Blue - offset);
        }
    }

    /// <summary>Within its leeway, a pixel takes the reflectance's detail at the brightness and colour of the clean frame around it.</summary>
    [MethodImpl(Kernel)]
    private void FollowRims(int y, int width)
    {
        // Off the rims, which is nearly everywhere, the leeway's factor is 1; but the exponential is not exact at 0.
        const float None = 1.001f;
        (GridColumns places, float[] leeway) = (columns, layerLines[2]);
        for (int x = 0; x < width; x += Count)
        {
            int start = x;
            while (x < width && places.At(x).MayExceed(leeway, None))
            {
                x += Count;
            }

            for (int c = 0; c < 3 && start < x; c++)
            {
                (float[] codes, float[] gains, byte[] reflectance, Vector<float> offset) = (clean[c], overUsualLine, lit.Backdrop.Picture[c], All(PowerCode.Offset));
                places.Line(overUsual[c], y, start, x, gains);
                for (int at = start; at < x; at += Count)
                {
                    Prefetch(ref reflectance[0], ((y + 2) * (nint)width) + at);
                    GridColumns.Place place = places.At(at);
                    Vector<float> most = place.In(leeway), relit = codes.At(at) + offset, target = (reflectance.FloatsAt((y * width) + at) + offset) * place.In(gains);
                    codes.Put(at, Vector.ConditionalSelect(Vector.GreaterThan(most, All(None)), Min(Max(target, relit / most), relit * most) - offset, codes.At(at)));
                }
            }
        }
    }
}

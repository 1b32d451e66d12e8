using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>Applies a frame's <see cref="Gain"/> at full resolution, a row at a time. Each pixel is the frame's own, times a gain.</summary>
internal sealed class GainRows
{
    private readonly LitFrame lit;
    private readonly GridSlicer slicer;
    private readonly Enlarger baseShare, fine, leeway;

    /// <summary>For each channel: the gain's trim, and the clean frame over the reflectance.</summary>
    private readonly Enlarger[] colours, overUsual;
    private readonly Gaps gaps;
    private readonly float[] levels, bases;
    private readonly byte[] printed;

    public GainRows(LitFrame lit, Workspace workspace)
    {
        (this.lit, Gain gain, Grid grid, int width) = (lit, lit.Gain, lit.Backdrop.Grid, lit.Frame.Width);
        var columns = new Enlarger.Columns(grid, workspace);
        Enlarger Enlarged(Func<int, Vector<float>> cellsAt) => new(columns, workspace.PlaneOf(gain.Share, cellsAt), workspace);
        Enlarger[] ForChannels(Opponent logs) => Array.ConvertAll(Factors(logs, workspace), factors => new Enlarger(columns, factors, workspace));

        Grid nodes = gain.Base.Nodes;
        var table = new Plane(nodes.Width * BilateralGrid.Levels, nodes.Height, gain.Base.Tables[0]);
        slicer = new(grid with { Step = nodes.Step * grid.Step }, workspace.PlaneOf(table, i => PowerCode.Gain(table.At(i))).Data, workspace);
        baseShare = Enlarged(i => All(1) - gain.Share.At(i));
        fine = Enlarged(i => gain.Share.At(i) * PowerCode.Gain(gain.Wanted.At(i)));
        leeway = Enlarged(i => PowerCode.Gain(gain.Leeway.At(i)));
        (colours, overUsual) = (ForChannels(gain.Trim), ForChannels(gain.Clean.Less(lit.Backdrop.Scene.Logs, workspace)));
        gaps = new(lit, workspace);
        float[] Row() => workspace.Array<float>(width);
        (levels, bases, printed, Source, Clean) = (Row(), Row(), workspace.Array<byte>(width), [Row(), Row(), Row()], [Row(), Row(), Row()]);
    }

    /// <summary>The red, green and blue codes of the current row, with the overlay in its place.</summary>
    public float[][] Source { get; }

    /// <summary>The same after the gain.</summary>
    public float[][] Clean { get; }

    /// <summary>Quickest from the top down.</summary>
    [MethodImpl(Kernel)]
    public void MoveTo(int y)
    {
        (CanvasFrame frame, int width) = (lit.Frame, lit.Frame.Width);
        for (int c = 0; c < 3; c++)
        {
            (byte[] codes, int start) = lit.Print.Put(c, y, frame.Row(c, y), printed) ? (printed, 0) : (frame[c], y * width);
            Widen(codes, start, width, Source[c]);
        }

        Relight(y, width);
        gaps.MoveTo(y);
        Enlarger.Row most = leeway.MoveTo(y);
        (Enlarger.Row red, Enlarger.Row green, Enlarger.Row blue) = (overUsual[0].MoveTo(y), overUsual[1].MoveTo(y), overUsual[2].MoveTo(y));
        FollowRims(y, width, most, red, green, blue);
        for (int c = 0; c < 3; c++)
        {
            gaps.Fill(c, c == 0 ? red : c == 1 ? green : blue, Clean[c]);
            lit.Print.DrawOpaque(c, y, Clean[c]);
        }
    }

    [MethodImpl(Kernel)]
    private static Plane[] Factors(Opponent logs, Workspace workspace)
    {
        (Plane red, Plane green, Plane blue) = (workspace.PlaneLike(logs.Tint), workspace.PlaneLike(logs.Tint), workspace.PlaneLike(logs.Tint));
        for (int i = 0; i < red.Area; i += Count)
        {
            Channels factors = Channels.Of(logs.Brightness.At(i), logs.Warmth.At(i), logs.Tint.At(i));
            red.Put(i, factors.Red);
            green.Put(i, factors.Green);
            blue.Put(i, factors.Blue);
        }

        return [red, green, blue];
    }

    [MethodImpl(Kernel)]
    private void Relight(int y, int width)
    {
        (float[] red, float[] green, float[] blue, Vector<float> offset) = (Source[0], Source[1], Source[2], All(PowerCode.Offset));
        for (int x = 0; x < width; x += Count)
        {
            levels.Put(x, BilateralGrid.Level(red.At(x) + offset, green.At(x) + offset, blue.At(x) + offset));
        }

        slicer.Slice(y, levels, 0, bases, 0);
        (Enlarger.Row share, Enlarger.Row rest) = (baseShare.MoveTo(y), fine.MoveTo(y));
        (Enlarger.Row redGain, Enlarger.Row greenGain, Enlarger.Row blueGain) = (colours[0].MoveTo(y), colours[1].MoveTo(y), colours[2].MoveTo(y));
        (float[] cleanRed, float[] cleanGreen, float[] cleanBlue, float[] baseGains) = (Clean[0], Clean[1], Clean[2], bases);
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> gain = MulAdd(baseGains.At(x), share.At(x), rest.At(x));
            Channels clean = Shoulder.Apply(
                new(red.At(x) + offset, green.At(x) + offset, blue.At(x) + offset),
                new(gain * redGain.At(x), gain * greenGain.At(x), gain * blueGain.At(x)));
            cleanRed.Put(x, clean.Red - offset);
            cleanGreen.Put(x, clean.Green - offset);
            cleanBlue.Put(x, clean.Blue - offset);
        }
    }

    /// <summary>Within its leeway, a pixel takes the reflectance's detail at the brightness and colour of the clean frame around it.</summary>
    /// <param name="factors">The leeway as a factor. Off the rims, which is nearly everywhere, that is 1.</param>
    [MethodImpl(Kernel)]
    private void FollowRims(int y, int width, Enlarger.Row factors, Enlarger.Row red, Enlarger.Row green, Enlarger.Row blue)
    {
        // The exponential is not exact at 0.
        const float None = 1.001f;
        CanvasFrame usual = lit.Backdrop.Picture;
        for (int x = 0; x < width; x += Count)
        {
            Vector<float> most = factors.At(x);
            Vector<int> isRim = Vector.GreaterThan(most, All(None));
            if (isRim != Vector<int>.Zero)
            {
                Vector<float> least = All(1) / most;
                Follow(Clean[0], usual[0], red.At(x));
                Follow(Clean[1], usual[1], green.At(x));
                Follow(Clean[2], usual[2], blue.At(x));

                [MethodImpl(Inline)]
                void Follow(float[] codes, byte[] reflectance, Vector<float> gain)
                {
                    Prefetch(ref reflectance[0], ((y + 2) * (nint)width) + x);
                    Vector<float> offset = All(PowerCode.Offset), relit = codes.At(x) + offset, target = (reflectance.FloatsAt((y * width) + x) + offset) * gain;
                    codes.Put(x, Vector.ConditionalSelect(isRim, Min(Max(target, relit * least), relit * most) - offset, codes.At(x)));
                }
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// What turns one frame into its clean frame: G = B + c·(W − B), with the base layer B, the wanted gain W and the share c of the fine
/// layer. <see cref="GainRows"/> evaluates it for each pixel. Its planes are on the backdrop's grid, and live as long as their workspace.
/// </summary>
/// <param name="Share">Of the fine layer, from 0 to 1.</param>
/// <param name="Wanted">The brightness of W, which <see cref="SmallThings"/> has evened within things.</param>
/// <param name="Trim">What each cell gets besides the brightness of G: the colour of G, and the contrast that <see cref="Clarity"/> restores.</param>
/// <param name="Leeway">
/// In log light: how far a pixel may depart from its cell's gain, towards the reflectance's detail. It is 0 but along confirmed edges
/// of the light, which are sharper than the grid.
/// </param>
/// <param name="Clean">The clean frame's cells, continued by the reflectance where the frame shows nothing.</param>
/// <param name="Removed">The light that it takes out, beyond the exposure and the aim.</param>
/// <param name="Familiar">As <see cref="Veil.Absence"/>. Only there may the reflectance continue the frame.</param>
internal sealed record Gain(BilateralGrid Base, Plane Share, Plane Wanted, Opponent Trim, Plane Leeway, Opponent Clean, Opponent Removed, Plane Familiar)
{
    /// <summary>In log light, over all three axes: about the least step that shows.</summary>
    private const float Visible = 0.2f;

    /// <summary>In log light across three cells: from the first on, an edge of the light is followed pixel by pixel.</summary>
    private const float FaintRim = 0.15f, PlainRim = 0.5f;

    /// <param name="fade">Log gains that the result gets on top, if any.</param>
    public static Gain Of(Comparison frame, Illumination light, Backdrop backdrop, Opponent? fade, Diagnostics? diagnostics, Workspace workspace)
    {
        using var scratch = new Workspace();
        WantedGain wanted = WantedGain.Of(frame, light, backdrop, fade, scratch);
        (LogImage codes, Plane levels) = Codes(frame.Source, scratch);
        var grid = BilateralGrid.Fit(wanted, levels, workspace);
        Opponent smooth = grid.At(levels, scratch);
        diagnostics?.Add("BASE LAYER", smooth);

        Plane share = FineShare(frame, light, wanted, smooth, workspace);
        diagnostics?.Add("FINE LAYER", share);
        Plane leeway = LeewayOf(light, share, backdrop.Grid, workspace), fine = workspace.CopyOf(wanted.Logs.Brightness);
        (Plane warmth, Plane tint) = (Layered(smooth.Warmth, wanted.Logs.Warmth, share, workspace), Layered(smooth.Tint, wanted.Logs.Tint, share, workspace));
        SmallThings.Even(share, fine, smooth.Brightness, frame);
        var logs = new Opponent(Layered(smooth.Brightness, fine, share, scratch), warmth, tint);

        Opponent clean = Cleaned(codes, logs, workspace);
        Plane contrast = light.Confirmed is null
            ? workspace.Filled(share, 0)
            : backdrop.Clarity.Lost(frame.Source.Brightness, clean.Brightness, frame.Ground, workspace);
        Spans.AddTo(clean.Brightness.Pixels, contrast.Pixels);
        backdrop.Scene.Continue(clean, frame.Seen);
        return new(
            grid, share, fine, logs with { Brightness = contrast }, leeway,
            clean, LightRemoved(light.Light, wanted.Logs, logs, workspace), workspace.CopyOf(wanted.Familiar));
    }

    /// <summary>This gain outside an area, and another within it. They blend over a few cells outside.</summary>
    /// <param name="graded">Has no fine layer, so its base layer takes the place of this one's fine layer.</param>
    public Gain Sparing(Plane area, Gain graded, Comparison frame, Workspace workspace)
    {
        const int Feather = 3;
        using var scratch = new Workspace();
        Plane inside = Blur.Box(Morphology.Dilate(area, Feather + 1, scratch), Feather, scratch);
        Plane smooth = graded.Base.At(Codes(frame.Source, scratch).Levels, scratch).Brightness;
        Plane Blend(Plane own, Plane other) => workspace.PlaneOf(own, i => Mix(own.At(i), other.At(i), inside.At(i)));
        Opponent Blended(Opponent own, Opponent other) => Opponent.From(axis => Blend(own[axis], other[axis]));

        Plane share = workspace.PlaneOf(Share, i => Mix(Share.At(i), All(1), inside.At(i)));
        return new(
            Base, share, workspace.PlaneOf(Wanted, i => Mix(Wanted.At(i), smooth.At(i), inside.At(i) / Max(share.At(i), All(1e-6f)))),
            Blended(Trim, graded.Trim), Blend(Leeway, graded.Leeway), Blended(Clean, graded.Clean), Blended(Removed, graded.Removed), Familiar);
    }

    /// <summary>The share of the canvas in which the light that is taken out departs visibly from its slow part.</summary>
    [MethodImpl(Kernel)]
    public float AlteredShare(Plane ground)
    {
        using var workspace = new Workspace();
        (Opponent slow, Plane departure) = (Illumination.Slow(Removed, ground, workspace), workspace.PlaneLike(ground));
        for (int i = 0; i < ground.Area; i += Count)
        {
            Vector<float> colour = Vector.Abs(Removed.Warmth.At(i) - slow.Warmth.At(i)) + Vector.Abs(Removed.Tint.At(i) - slow.Tint.At(i));
            departure.Put(i, ground.At(i) * MulAdd(colour, All(0.5f), Vector.Abs(Removed.Brightness.At(i) - slow.Brightness.At(i))));
        }

        return departure.ShareAbove(Visible);
    }

    [MethodImpl(Kernel)]
    private static Plane Layered(Plane baseLayer, Plane fine, Plane share, Workspace workspace)
    {
        Plane layered = workspace.PlaneLike(share);
        for (int i = 0; i < share.Area; i += Count)
        {
            layered.Put(i, Mix(baseLayer.At(i), fine.At(i), share.At(i)));
        }

        return layered;
    }

    /// <summary>The light, less what the gain leaves of it by falling short of the wanted one.</summary>
    [MethodImpl(Kernel)]
    private static Opponent LightRemoved(Opponent light, Opponent wanted, Opponent gain, Workspace workspace)
    {
        Opponent removed = Opponent.Like(light.Tint, workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane all, Plane asked, Plane given, Plane result) = (light[axis], wanted[axis], gain[axis], removed[axis]);
            for (int i = 0; i < all.Area; i += Count)
            {
                result.Put(i, all.At(i) - (given.At(i) - asked.At(i)));
            }
        }

        return removed;
    }

    private static Plane FineShare(Comparison frame, Illumination light, WantedGain wanted, Opponent smooth, Workspace workspace)
    {
        if (light.Confirmed is not { } confirmed)
        {
            return workspace.Filled(frame.Seen, 0);
        }

        Plane share = workspace.PlaneOf(confirmed, i => confirmed.At(i) * wanted.Open.At(i));
        NewEdges.Withdraw(share, frame.Source, smooth, wanted.Logs);
        return share;
    }

    /// <summary>The red, green and blue codes plus <see cref="PowerCode.Offset"/>, and their <see cref="BilateralGrid.Level"/>.</summary>
    [MethodImpl(Kernel)]
    private static (LogImage Codes, Plane Levels) Codes(Opponent logs, Workspace workspace)
    {
        (LogImage codes, Plane levels) = (LogImage.From(_ => workspace.PlaneLike(logs.Brightness)), workspace.PlaneLike(logs.Brightness));
        for (int i = 0; i < levels.Area; i += Count)
        {
            Channels shares = Channels.Of(logs.Brightness.At(i), logs.Warmth.At(i), logs.Tint.At(i));
            (Vector<float> red, Vector<float> green, Vector<float> blue) = (shares.Red * PowerCode.White, shares.Green * PowerCode.White, shares.Blue * PowerCode.White);
            codes.Red.Put(i, red);
            codes.Green.Put(i, green);
            codes.Blue.Put(i, blue);
            levels.Put(i, BilateralGrid.Level(red + green + green + blue));
        }

        return (codes, levels);
    }

    [MethodImpl(Kernel)]
    private static Opponent Cleaned(LogImage codes, Opponent logs, Workspace workspace)
    {
        LogImage clean = LogImage.From(_ => workspace.PlaneLike(logs.Brightness));
        Vector<float> offset = All(PowerCode.Offset);
        for (int i = 0; i < clean.Red.Area; i += Count)
        {
            Channels cells = Shoulder.Apply(
                new(codes.Red.At(i), codes.Green.At(i), codes.Blue.At(i)),
                Channels.Of(logs.Brightness.At(i), logs.Warmth.At(i), logs.Tint.At(i)));
            clean.Red.Put(i, PowerCode.ToLog(cells.Red - offset));
            clean.Green.Put(i, PowerCode.ToLog(cells.Green - offset));
            clean.Blue.Put(i, PowerCode.ToLog(cells.Blue - offset));
        }

        return Opponent.Take(clean);
    }

    [MethodImpl(Kernel)]
    private static Plane LeewayOf(Illumination light, Plane share, Grid grid, Workspace workspace)
    {
        if (grid.Step == 1 || light.Confirmed is null)
        {
            return workspace.Filled(share, 0);
        }

        using var scratch = new Workspace();
        Plane highest = Morphology.Dilate(light.Light.Brightness, 1, scratch), lowest = Morphology.Erode(light.Light.Brightness, 1, scratch);
        Plane leeway = workspace.PlaneLike(share);
        for (int i = 0; i < share.Area; i += Count)
        {
            Vector<float> step = highest.At(i) - lowest.At(i), sure = Ramp(light.Trust.At(i) * share.At(i), 0.6f, 0.95f) * (All(1) - (light.Vouched?.At(i) ?? default));
            leeway.Put(i, step * Ramp(step, FaintRim, PlainRim) * sure);
        }

        return leeway;
    }
}

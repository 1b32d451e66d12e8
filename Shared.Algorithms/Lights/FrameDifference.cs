using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Lanes;

namespace Evenlight.Algorithms;

/// <summary>A frame set against its backdrop, cell by cell. The difference holds both light and change.</summary>
internal sealed class FrameDifference
{
    private const int SkyProbeCells = 1000;

    /// <summary>Half of a sky's change of colour is taken for white balance; the rest is weather, and stays.</summary>
    private static readonly Vector3 SkyCorrection = new(1, 0.5f, 0.5f);

    [MethodImpl(Kernel)]
    public FrameDifference(CanvasFrame frame, Backdrop backdrop, Workspace workspace)
    {
        Grid grid = backdrop.Grid;
        (Plane own, Plane warmth, Plane tint) = Opponent.Take(grid.Logs(frame, workspace));
        (Backdrop, Brightness, Logs) = (backdrop, own, new(grid.Plane(workspace), warmth, tint));
        (Ground, Noise, ColourNoise, Lift) = (grid.Plane(workspace), grid.Plane(workspace), grid.Plane(workspace), grid.Plane(workspace));

        using var scratch = new Workspace();
        Plane sky = grid.Plane(scratch), printed = Noise;
        frame.Coverage.Draw(grid, Ground);
        backdrop.Printed.Pixels.CopyTo(printed.Pixels);
        backdrop.Overlay.Draw(frame.Placing, grid, printed);
        Opponent reflectance = backdrop.Logs;
        for (int i = 0; i < own.Area; i += Count)
        {
            Vector<float> seen = Ground.At(i) * (All(1) - printed.At(i)), skyShare = backdrop.Sky.Cells.At(i);
            Vector<float> difference = own.At(i) - reflectance.Brightness.At(i), noise = PowerCode.LogPerCode(own.At(i));
            sky.Put(i, seen * skyShare);
            Ground.Put(i, seen * Ramp(skyShare, 0.15f, 0));
            Noise.Put(i, noise);
            ColourNoise.Put(i, noise * PowerCode.Gain((Vector.Abs(warmth.At(i)) + Vector.Abs(tint.At(i))) * 0.5f));
            Lift.Put(i, noise - (noise * PowerCode.Gain(difference)));
            Logs.Brightness.Put(i, difference);
            warmth.Put(i, warmth.At(i) - reflectance.Warmth.At(i));
            tint.Put(i, tint.At(i) - reflectance.Tint.At(i));
        }

        SkyLight = Probe.Median(Probe.Of(Logs, null, sky, SkyProbeCells)) * SkyCorrection;
    }

    public Backdrop Backdrop { get; }

    /// <summary>The frame's own log brightness.</summary>
    public Plane Brightness { get; }

    /// <summary>The frame's logs less the reflectance's. Later steps work on these planes in place.</summary>
    public Opponent Logs { get; }

    /// <summary>1 where the frame shows the scene and neither sky nor print.</summary>
    public Plane Ground { get; }

    /// <summary>The log light that one code of the frame is worth: large in the dark.</summary>
    public Plane Noise { get; }

    /// <summary>The same for the darkest channel.</summary>
    public Plane ColourNoise { get; }

    /// <summary>How much more <see cref="Noise"/> the frame has than the reflectance, which lifting it would show.</summary>
    public Plane Lift { get; }

    public Vector3 SkyLight { get; }
}

using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Finds a camera's look from reflectances as clean frames show them. They have no weather or flicker to copy.</summary>
internal static class LookTask
{
    public static LookResult Run(LookWork work, ITaskContext context)
    {
        LinearImage reflectance = Read(work.Own, context);
        LookFilter look = LookFilter.Neutral;
        if (work.Forerunner is { } forerunner)
        {
            LookFilter before = work.ForerunnerLook?.ToFilter() ?? look;
            look = LookFilter.Matching(reflectance, before.Apply(Read(forerunner, context))) ?? before;
        }
        else if (work.BalanceMethod is { } method)
        {
            look = look with { Colour = WhiteBalance.AsMap(reflectance, BalanceMethods.Parse(method)) };
        }

        return new(new Look([.. look.Colour.AffineRows()], look.Colour.Exponent, look.Colour.Encoded, look.BlurSigma));
    }

    /// <summary>Changes a clean frame in place.</summary>
    public static void ApplyTo(this Look look, Raster clean, Cores cores) => look.ToFilter().Apply(clean, cores);

    /// <summary>
    /// The tone that a new camera's ground must have for its look to show it as the old camera's look showed <paramref name="previous"/>.
    /// A look is the same everywhere, and so leaves what differs from place to place, such as two lenses' vignetting.
    /// </summary>
    public static LogImage ToneBeforeLook(LogImage previous, Look previousLook, SampleStatistics own, Look look)
    {
        static LogImage Shown(LogImage tone, Look through) => (through.ToFilter() with { BlurSigma = 0 }).Apply(tone.ToLinear(floor: 0)).ToLog(floor: 1e-4f);

        (LogImage theirs, LogImage ours) = (Shown(previous, previousLook), Shown(own.Tone, look));
        Plane sky = Resample.Resize(own.Sky, ours.Red.Width, ours.Red.Height);
        return LogImage.From(c => Plane.From(sky.Width, sky.Height, (x, y) => own.Tone[c][x, y] + ((theirs[c][x, y] - ours[c][x, y]) * (1 - sky[x, y]))));
    }

    private static LookFilter ToFilter(this Look look) =>
        new(new(ColourMap.AffineOf((row, column) => look.Colour[(4 * row) + column]), look.Exponent, look.Encoded), look.BlurSigma);

    private static LinearImage Read(BackdropFiles files, ITaskContext context)
    {
        (ushort[] rgb, int width, int height) = FrameCodec.DecodePng16(context.Read(files.Reflectance));
        using var picture = CanvasFrame.From16Bit(rgb, width, height);
        LinearImage gains = new Backdrop(picture, SampleStatistics.FromBytes(context.Read(files.Statistics))).AimedGains();
        return LinearImage.From(c => gains[c].Combine(
            Plane.From(width, height, (x, y) => Srgb.Decode(rgb[(3 * ((y * width) + x)) + c] / (float)ushort.MaxValue)), (gain, light) => MathF.Min(gain * light, 1)));
    }
}

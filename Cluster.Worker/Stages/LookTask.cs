using Evenlight.Algorithms;
using Evenlight.Algorithms.Colour;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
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

using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;

namespace Evenlight.Algorithms;

/// <summary>Finds and removes the cast shadows of a single picture.</summary>
/// <remarks>
/// It needs shadows that fall on a surface which is also seen in the light, and whose edges are soft or whose shade is bluer than
/// the light. Where it is unsure it changes nothing. Shadows under about 0.4% of the picture are not found.
/// </remarks>
public static class Deshadow
{
    /// <summary>Pixels at which borders are drawn: full HD. The correction is enlarged for a larger picture, whose detail stays.</summary>
    private const int DrawingArea = 2_100_000;

    /// <summary>Pixels. A narrower picture has no room for both sides of a border.</summary>
    private const int LeastSide = 16;

    /// <summary>Shadows of several lights differ in gain, and may overlap: each round finds those of one.</summary>
    private const int MostLights = 2;

    /// <summary>Removes shadows, using all processors. A picture under 16 pixels a side comes back unchanged.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the mask has another size than the picture.</exception>
    public static DeshadowResult Remove(LinearImage image, DeshadowOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(image);
        options ??= new();
        if (!Enum.IsDefined(options.Method) || !Enum.IsDefined(options.Border) || !Enum.IsDefined(options.Detector)
            || !Enum.IsDefined(options.Segmenter) || !double.IsFinite(options.Angle ?? 0))
        {
            throw new ArgumentException("An option is out of range.", nameof(options));
        }

        if (options.Mask is not null && !options.Mask.HasSizeOf(image.Red))
        {
            throw new ArgumentException("The mask has another size than the picture.", nameof(options));
        }

        return Remove(image, options, Cores.All);
    }

    internal static DeshadowResult Remove(LinearImage image, DeshadowOptions options, Cores cores)
    {
        LinearImage working = Finite(image.Within(DrawingArea));
        LogImage picture = working.ToLog(LogChromaticity.Floor), lift = LogImage.From(_ => new Plane(working.Width, working.Height));
        var mask = new Plane(working.Width, working.Height);
        Vector3? gain = null;
        double angle = options.Angle ?? LogChromaticity.TypicalAngle;
        int rounds = Math.Min(working.Width, working.Height) < LeastSide ? 0 : options.Mask is null ? MostLights : 1;
        for (int round = 0; round < rounds && Find(ShadowLift.Plus(picture, lift), angle, options, cores) is { } shadows; round++)
        {
            (LogImage more, Plane matte) = ShadowLift.Compute(shadows, new(angle), options, cores);
            lift = ShadowLift.Plus(lift, more);
            mask = mask.Combine(matte, (before, now) => MathF.Min(MathF.Max(before, now), 1));
            gain ??= Vector3.Exp(shadows.MainGain);
        }

        LinearImage clean = LinearImage.From(channel => Apply(image[channel], lift[channel]));
        mask = Resample.Resize(mask, image.Width, image.Height);
        if (options.Denoise)
        {
            Sieve.Denoise(clean, mask, cores);
        }

        return new(clean, mask, gain ?? Vector3.One, lift.Green.Map(log => 1 - MathF.Exp(-MathF.Max(log, 0))));
    }

    private static Shadows? Find(LogImage picture, double angle, DeshadowOptions options, Cores cores)
    {
        var model = new ShadeModel(angle);
        Shadows shadows;
        if (options.Mask is { } given)
        {
            Plane mask = Resample.Resize(given, picture.Width, picture.Height).Above(0.5f);
            shadows = Shadows.Measure(picture, MaskRefinement.Snap(mask, picture), model, null, outlines => outlines, cores);
        }
        else
        {
            LinearImage image = picture.ToLinear(LogChromaticity.Floor);
            var graph = new RegionGraph(image, model, options.Segmenter, cores);
            (Plane mask, Vector3? gain) = options.Detector == ShadowDetector.Regions
                ? ShadowRegions.Detect(graph, cores)
                : (ShadowEdges.Close(ShadowEdges.Detect(image.Within(RegionGraph.WorkingArea), angle), graph), (Vector3?)null);
            if (!mask.Pixels.Contains(1))
            {
                return null;
            }

            shadows = Shadows.Measure(
                picture, MaskRefinement.Snap(mask, picture), model, gain, outlines => ShadowScreening.Screen(outlines, model, picture.Red), cores);
        }

        return shadows.Border.Length > 0 ? shadows : null;
    }

    /// <summary>One value that is not a number would spread through every blur.</summary>
    private static LinearImage Finite(LinearImage image) =>
        LinearImage.From(channel => image[channel].Map(value => float.IsFinite(value) ? value : 0));

    private static Plane Apply(Plane linear, Plane lift)
    {
        // As a sum, so that a lift of zero changes no bit.
        Plane result = Resample.Resize(lift.Map(log => MathF.Exp(log) - 1), linear.Width, linear.Height);
        for (int i = 0; i < result.Area; i++)
        {
            result.Data[i] = MathF.Max(0, linear.Data[i] + (result.Data[i] * (linear.Data[i] + LogChromaticity.Floor)));
        }

        return result;
    }
}

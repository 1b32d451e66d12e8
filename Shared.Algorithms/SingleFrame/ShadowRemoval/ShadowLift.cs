using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Turns measured shadows into what must be added to the log picture, by the chosen methods.</summary>
internal static class ShadowLift
{
    /// <summary>Units from an inpainted patch's middle to its side.</summary>
    private const int PatchRadius = 4;

    /// <summary>The lift, and the share of full shadow at each pixel.</summary>
    public static (LogImage Lift, Plane Matte) Compute(Shadows shadows, ShadeModel model, DeshadowOptions options, Cores cores)
    {
        var penumbra = new Penumbra(shadows);
        LogImage gain = options.Method == RemovalMethod.Constant
            ? GainField.Estimate(shadows, penumbra, model)
            : Reintegrate(shadows, penumbra, options.Method, cores);
        Plane matte = SunFlecks.Correct(PenumbraMatte.Estimate(shadows, penumbra, gain, cores), shadows, gain, model);
        LogImage lift = PixelVectors.Build(matte, i => matte.Data[i] * gain.At(i));
        ColourFringe.Remove(lift, shadows, penumbra, model);
        if (options.Border == BorderMethod.Inpaint)
        {
            LogImage filled =
                ExemplarInpainting.Fill(Plus(shadows.Picture, lift), penumbra.LightBand(), (int)(PatchRadius * ShadowBorder.UnitOf(matte)));
            lift = PixelVectors.Build(matte, i => filled.At(i) - shadows.Picture.At(i));
        }

        return (lift, matte);
    }

    public static LogImage Plus(LogImage first, LogImage second) => PixelVectors.Build(first.Red, i => first.At(i) + second.At(i));

    /// <summary>The gain of full shadow by one of the methods that drop the gradients on shadow edges. It is smooth, so found small.</summary>
    /// <remarks>
    /// The constant is added first. On shadow edges that changes nothing, since their gradients are dropped. Where a shadow ends at
    /// an object it takes the light out of a gradient that must be kept, and would otherwise leave a gap in the border.
    /// </remarks>
    private static LogImage Reintegrate(Shadows shadows, Penumbra penumbra, RemovalMethod method, Cores cores)
    {
        (int width, int height) = WorkingSize.Within(shadows.Mask, RegionGraph.WorkingArea);
        LogImage picture = PixelVectors.Build(shadows.Mask, i => shadows.Picture.At(i) + (shadows.Mask.Data[i] * penumbra.NearestTo(i).Gain))
            .Resized(width, height);
        Plane mask = Shrunk(shadows.Mask).Above(0.5f), band = Shrunk(penumbra.Band).Above(0), edges = Shrunk(penumbra.LightBand()).Above(0);
        Plane lit = mask.Map(shade => 1 - shade).Without(band);
        LogImage lift = method switch
        {
            RemovalMethod.Poisson => PoissonReintegration.Lift(picture, edges, cores),
            RemovalMethod.Retinex => new BrownianRetinex().Lift(picture, edges, starts: lit),
            _ => PathReintegration.Lift(picture, mask, band, edges, cores),
        };

        // What a method does to the lit parts is its error; taking that off the shadows too keeps the two level.
        LogImage error = lift.FilledFrom(lit);
        LogImage rest = PixelVectors.Build(mask, i => lift.At(i) - error.At(i))
            .FilledFrom(mask.Without(band))
            .Resized(shadows.Mask.Width, shadows.Mask.Height);
        return PixelVectors.Build(shadows.Mask, i => Vector3.Max(penumbra.NearestTo(i).Gain + rest.At(i), Vector3.Zero));

        Plane Shrunk(Plane plane) => Resample.Resize(plane, width, height);
    }
}

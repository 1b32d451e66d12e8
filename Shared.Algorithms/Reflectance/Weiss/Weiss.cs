using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;

namespace Evenlight.Algorithms;

/// <summary>What is done with the median gradients.</summary>
public enum WeissMethod
{
    /// <summary>They are integrated as they are.</summary>
    Weiss,

    /// <summary>The result is held at low frequencies to the least shadowed light, as in a job. For outdoor frames.</summary>
    Anchored,

    /// <summary>Only those that change hue, or are the same under every light, are kept. For objects under a moving lamp.</summary>
    WeissRetinex,
}

/// <summary>
/// Weiss, "Deriving intrinsic images from image sequences" (2001): edges of light are sparse and move, so the median
/// over time of the log gradients is the reflectance's. Shading or a shadow that half of the images share stays in it.
/// </summary>
public static class Weiss
{
    /// <summary>The result is darkened, if need be, until this share of it is within the range.</summary>
    private const float UnclippedShare = 0.99f;

    /// <summary>
    /// The reflectance of a scene, from registered images of it under changing light. It is known only up to a gain
    /// for each channel, and is given the images' typical mean colour.
    /// </summary>
    /// <param name="images">Of one size. They are read once, in turn, and each then takes six bytes a pixel.</param>
    /// <param name="mask">Only pixels where it is above a half are used; the others come out black.</param>
    /// <exception cref="ArgumentException">There is no image, the sizes differ, or the mask is empty.</exception>
    public static LinearImage Reflectance(IEnumerable<LinearImage> images, Plane? mask = null, WeissMethod method = WeissMethod.Weiss)
    {
        ArgumentNullException.ThrowIfNull(images);
        if (!Enum.IsDefined(method))
        {
            throw new ArgumentOutOfRangeException(nameof(method));
        }

        var series = new ImageSeries(images, mask);
        LogImage dx = LogImage.From(_ => new(series.Inside.Width, series.Inside.Height)), dy = LogImage.From(c => dx[c].Clone());
        for (int c = 0; c < 3; c++)
        {
            void Keep(int y, ReadOnlySpan<float> across, ReadOnlySpan<float> down)
            {
                across.CopyTo(dx[c].Row(y));
                down.CopyTo(dy[c].Row(y));
            }

            MedianGradients.Of(series, c, dx.Width, dx.Height, Keep, Cores.All);
        }

        if (method == WeissMethod.WeissRetinex)
        {
            ColourRetinex.KeepReflectance(dx, series.Scatter(down: false, dx));
            ColourRetinex.KeepReflectance(dy, series.Scatter(down: true, dy));
        }

        LogImage logs = method == WeissMethod.Anchored ? SolveAnchored(series, dx, dy) : LogImage.From(c => Poisson.Solve(dx[c], dy[c], Cores.All));
        LinearImage reflectance = LinearImage.From(c => Expose(logs[c], series.Inside, series.TypicalMean(c)));
        float[] peaks = [.. Enumerable.Range(0, series.Inside.Area).Where(i => series.Inside.Data[i] > 0).Select(i => reflectance.At(i).Largest())];
        float white = MathF.Max(Quantile.Of(peaks, UnclippedShare), 1);
        return reflectance.Repainted(i => reflectance.At(i) * series.Inside.Data[i] / white);
    }

    private static LogImage SolveAnchored(ImageSeries series, LogImage dx, LogImage dy)
    {
        Grid grid = Grid.For(dx.Width, dx.Height).Coarser;
        Plane seen = Resample.Resize(series.Inside, grid.Width, grid.Height).Map(share => share > 0.99f ? 1 : 0);
        SampleCells[] images = [.. Enumerable.Range(0, series.Count).Select(image => new SampleCells(
            Opponent.Take(LogImage.From(c => Resample.Resize(series.Log(image, c), grid.Width, grid.Height))), seen, seen))];
        Opponent anchor = LightAnchor.Of(ScreenedSample.Whole(images), Cores.All);
        return LogImage.From(c =>
        {
            var cells = new Plane(grid.Width, grid.Height);
            anchor.Channel(c, cells);
            return Poisson.SolveScreened(dx[c], dy[c], Resample.Resize(cells, dx.Width, dx.Height), Reconstruction.Screen(grid), Cores.All);
        });
    }

    /// <summary>Undoes the logarithm and its floor so that the mean within the mask is <paramref name="mean"/>.</summary>
    private static Plane Expose(Plane log, Plane inside, float mean)
    {
        Plane floored = log.Map(MathF.Exp);
        float scale = (1 + ImageSeries.Floor) / ImageSeries.MeanWithin(floored, inside);
        return floored.Map(value => mean * MathF.Max((scale * value) - ImageSeries.Floor, 0));
    }
}

using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Vector3 = System.Numerics.Vector3;

namespace Evenlight.Benchmarks;

/// <summary>Steinmetz's comparison of Weiss, Retinex and reintegration (2007, tables 7.4 to 7.7) on a rendered chart scene.</summary>
/// <remarks>As in her laboratory: a chart on paper at 256 by 192, a lamp, cooler ambient light, and the shadow of a moving bar.</remarks>
internal static class ShadowsBenchmark
{
    private const int Width = 256, Height = 192, FrameCount = 8, LampKelvin = 3800, AmbientKelvin = 5500;

    /// <summary>Pixels by which a detected edge is widened to cover the penumbra.</summary>
    private const int EdgeRadius = 2;

    public static Task<int> RunAsync(string[] _)
    {
        var random = new Random(7);
        LinearImage truth = Shoot(new(Width, Height), withChart: true, random), plain = Shoot(new(Width, Height), withChart: false, random);
        Frame[] frames = [.. Enumerable.Range(0, FrameCount).Select(Bar).Select(bar =>
            new Frame(Shoot(bar, withChart: true, random), ShadowZones.FromShots(plain, Shoot(bar, withChart: false, random))))];
        double angle = InvariantAngle.ByChart([PlantedShadows.Chart(3000), PlantedShadows.Chart(4000), PlantedShadows.Chart(6500)]).Degrees;
        Plane material = Enumerable.Range(0, 3).Select(c => Canny.Edges(truth.ToLog(LogChromaticity.Floor)[c], 0.7f, 0.2f)).Aggregate(BinaryMask.Or);

        (LinearImage weiss, double weissSeconds) = Timed(() => Weiss.Reflectance(frames.Select(frame => frame.Image)), repeats: 20);
        Console.WriteLine($"Calibrated angle {angle:F1} degrees. Weiss on {FrameCount} frames takes {1000 * weissSeconds:F1} ms of processor time.");
        Console.WriteLine("| Method | Edge | Inside | Outside | Lab error | Time per frame over Weiss |\n|---|---|---|---|---|---|");
        Report("Input", frame => frame.Image);
        Report("Retinex, 5 paths (1a)", frame => Retinex(frame, new(5), Detected(frame)));
        Report("Retinex, 10 paths (1b)", frame => Retinex(frame, new(10), Detected(frame)));
        LinearImage[] standard = Report("Retinex, 20 paths (1c)", frame => Retinex(frame, new(), Detected(frame)));
        Report("Retinex, 50 paths (1d)", frame => Retinex(frame, new(50), Detected(frame)));
        Report("Retinex, no hue test (2)", frame => Retinex(frame, new(), Detected(frame, testHue: false)));
        Report("Retinex, straight paths (3)", frame => Retinex(frame, new(Depth: 0), Detected(frame)));
        Report("Retinex, true edges (4)", frame => Retinex(frame, new(), TrueEdges(frame)));
        Report("Reintegration, true edges", frame => Lifted(frame, log => PoissonReintegration.Lift(log, TrueEdges(frame), Cores.One)));
        Report("`deshadow`, automatic", frame => Deshadow.Remove(frame.Image, new() { Angle = angle }, Cores.One).Clean);
        Report("Weiss", _ => weiss, weissSeconds);

        GradientDistances best = frames.Zip(standard, (frame, result) => GradientDistances.Between(truth, result, frame.Zones))
            .MinBy(distances => distances.Edge + distances.Inside + distances.Outside);
        ShadowZones everywhere = frames.Select(frame => frame.Zones).Aggregate((all, next) => all.Union(next));
        GradientDistances change = GradientDistances.Between(truth, weiss, everywhere).PercentChangeFrom(best);
        Console.WriteLine($"Weiss against the best frame of 1c: edge {change.Edge:F1}%, inside {change.Inside:F1}%, outside {change.Outside:F1}%.");
        return Task.FromResult(0);

        Plane Detected(Frame frame, bool testHue = true) => ShadowEdges.Detect(frame.Image, angle, testHue).Dilated(EdgeRadius);

        Plane TrueEdges(Frame frame) => frame.Zones.Edge.Eroded(1).Without(material.Dilated(1));

        LinearImage[] Report(string name, Func<Frame, LinearImage> method, double? seconds = null)
        {
            (LinearImage[] results, double total) = Timed(() => Array.ConvertAll(frames, frame => method(frame)), repeats: 0);
            GradientDistances[] changes = [.. frames.Zip(results, (frame, result) =>
                GradientDistances.Between(truth, result, frame.Zones).PercentChangeFrom(GradientDistances.Between(truth, frame.Image, frame.Zones)))];
            Console.WriteLine(
                $"| {name} | {changes.Average(c => c.Edge):F1}% | {changes.Average(c => c.Inside):F1}% | {changes.Average(c => c.Outside):F1}% "
                + $"| {results.Average(result => Lab.MeanError(truth, result)):F1} | {(seconds ?? (total / FrameCount)) / weissSeconds:F1} |");
            return results;
        }
    }

    /// <summary>Processor time of one run. With repeats, the first run only warms the compiler up.</summary>
    private static (T Result, double Seconds) Timed<T>(Func<T> work, int repeats)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        T result = work();
        start = repeats > 0 ? Environment.CpuUsage.TotalTime : start;
        for (int run = 0; run < repeats; run++)
        {
            work();
        }

        return (result, (Environment.CpuUsage.TotalTime - start).TotalSeconds / Math.Max(repeats, 1));
    }

    private static LinearImage Retinex(Frame frame, BrownianRetinex retinex, Plane edges) => Lifted(frame, log => retinex.Lift(log, edges));

    private static LinearImage Lifted(Frame frame, Func<LogImage, LogImage> lift)
    {
        LogImage log = frame.Image.ToLog(LogChromaticity.Floor);
        return ShadowLift.Plus(log, lift(log)).ToLinear(LogChromaticity.Floor);
    }

    private static Plane Bar(int frame) =>
        Blur.Gaussian(Plane.From(Width, Height, (x, y) =>
            MathF.Abs(x - 36 - (26 * frame) + ((0.5f - (0.13f * frame)) * (y - 96))) < 18 ? 1 : 0), 1.5f);

    /// <summary>Two thirds of the light come from the lamp. The noise is about one level of 255.</summary>
    private static LinearImage Shoot(Plane shadow, bool withChart, Random random)
    {
        LinearImage lamp = Scene(LampKelvin, withChart), ambient = Scene(AmbientKelvin, withChart);
        return LinearImage.From(c => Plane.From(Width, Height, (x, y) => Srgb.Decode(
            Srgb.Encode((ambient[c][x, y] + (2 * (1 - shadow[x, y]) * lamp[c][x, y])) / 3) + ((random.NextSingle() - 0.5f) * 3.5f / 255))));
    }

    private static LinearImage Scene(int kelvin, bool withChart)
    {
        const int Left = 38, Top = 36;
        LinearImage chart = PlantedShadows.Chart(kelvin, Width - (2 * Left), Height - (2 * Top));

        // The chart's frame is neutral, and so is the paper.
        Vector3 paper = 7 * chart.At(0);
        return LinearImage.From(c => Blur.Gaussian(
            Plane.From(Width, Height, (x, y) =>
                withChart && (uint)(x - Left) < chart.Width && (uint)(y - Top) < chart.Height ? chart[c][x - Left, y - Top] : paper[c]),
            0.6f));
    }

    private sealed record Frame(LinearImage Image, ShadowZones Zones);
}

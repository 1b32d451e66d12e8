using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Rendering;
using MathNet.Numerics.Distributions;

namespace Evenlight.Benchmarks;

/// <summary>Plants changes of colour, blur and noise in the photographs given as arguments, and prints the worst that comes back.</summary>
internal static class MatchBenchmark
{
    private const int Pixels = 300_000;

    /// <summary>Not symmetric, so that it turns hues a little, as a change of sensor does.</summary>
    private static readonly ColourMap Change =
        new(new(0.95f, 0.06f, -0.03f, 0, 0.1f, 0.92f, 0.12f, 0, 0.05f, -0.04f, 0.8f, 0, -0.02f, 0, 0.03f, 1), Exponent: 1, Encoded: true);

    public static Task<int> RunAsync(string[] args)
    {
        LinearImage[] photographs = args.Length > 0
            ? Array.ConvertAll(args, path => Rounded(ImageFile.Read(path).Image.Within(Pixels)))
            : [Rounded(new Scene(new SceneOptions()).Render(new Shot()).Image)];
        foreach (ColourMethod method in Enum.GetValues<ColourMethod>().Where(method => method != ColourMethod.Paired))
        {
            Print($"Lab error, {method}", photographs, source =>
            {
                LinearImage target = Rounded(source.Repainted(i => Change.Apply(source.At(i))));
                return Lab.MeanError(Rounded(CameraMatch.Apply(source, target, new() { Colour = method }).Image), target);
            });
        }

        foreach ((float sigma, float codes) in new[] { (0.8f, 2f), (1.5f, 6), (4, 3) })
        {
            Dictionary<LinearImage, MatchedImage> matched = photographs.ToDictionary(source => source, source =>
            {
                var noise = new Normal(0, codes / 255, new Random(1));
                LinearImage soft = LinearImage.From(c => Blur.Gaussian(source[c], sigma));
                return CameraMatch.Apply(source, Rounded(soft.Repainted(i =>
                    (Change.Apply(soft.At(i)).Encoded() + ColourVectors.ByChannel(_ => (float)noise.Sample())).Decoded())));
            });
            Print($"Blur of {sigma} px, error in %", photographs, source => 100 * Math.Abs((matched[source].BlurSigma / sigma) - 1));
            Print($"with noise of {codes} codes, error in %", photographs, source => 100 * Math.Abs((255 * matched[source].NoiseSigma / codes) - 1));
        }

        return Task.FromResult(0);
    }

    private static void Print(string what, LinearImage[] photographs, Func<LinearImage, double> errorOf)
    {
        double[] errors = [.. photographs.Select(errorOf)];
        Console.WriteLine($"{what}: mean {errors.Average():F2}, worst {errors.Max():F2}");
    }

    private static LinearImage Rounded(LinearImage image)
    {
        using var raster = Raster.From(image);
        return raster.ToLinear();
    }
}

using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Benchmarks;

/// <summary>A frame as it was aligned and as it came out, and the measures of the difference. docs/benchmarks.md says what each means.</summary>
/// <param name="Shown">1 where the camera saw the scene.</param>
/// <param name="Cars">The pixels of each labelled car.</param>
internal sealed record FramePair(LinearImage Aligned, LinearImage Clean, Plane Shown, int[][] Cars)
{
    /// <summary>Of the height. Sky and clocks lie mostly above the first and below the second.</summary>
    private const float GroundTop = 0.5f, GroundBottom = 0.9f, BelowClocks = 0.15f;

    /// <summary>The mean CIE76 distance on the ground between frames five apart: with the best single gain for each frame, and as they came out.</summary>
    public static (double Before, double After) Variation(FramePair[] frames)
    {
        int apart = Math.Min(5, frames.Length - 1);
        int[] ground = [.. frames[0].Rows(GroundTop, GroundBottom).Where(i => Array.TrueForAll(frames, frame => frame.Shown.Data[i] > 0))];
        Vector3 Level(LinearImage image) => ground.Select(image.At).Mean();
        Vector3 usual = frames.Select(frame => Level(frame.Clean)).Mean();
        double Of(Func<FramePair, LinearImage> picture, bool levels)
        {
            Vector3[][] labs = Array.ConvertAll(frames, frame =>
            {
                // Blurred, so that noise and leaves in the wind do not count as light.
                LinearImage soft = LinearImage.From(c => Blur.Gaussian(picture(frame)[c], 1.5f));
                Vector3 gain = levels ? usual / Level(soft) : Vector3.One;
                return Array.ConvertAll(ground, i => Lab.FromLinear(gain * soft.At(i)));
            });
            return labs.Zip(labs[apart..], (first, second) => first.Zip(second, Vector3.Distance).DefaultIfEmpty(float.NaN).Average()).Average();
        }

        return (Of(frame => frame.Aligned, levels: true), Of(frame => frame.Clean, levels: false));
    }

    /// <summary>Whether a connected patch of the clean frame has a plain edge more than twice as steep as any near it in the aligned one.</summary>
    public bool HasNewEdges()
    {
        const float Plain = 0.04f, Growth = 2;
        const int Reach = 2, LeastPatch = 25;
        Plane allowed = Slopes(Aligned).Dilated(Reach), own = Slopes(Clean), excess = new(own.Width, own.Height);
        foreach (int i in Rows(BelowClocks, GroundBottom))
        {
            excess.Data[i] = own.Data[i] > Plain + (Growth * allowed.Data[i]) ? Shown.Data[i] : 0;
        }

        Segments pieces = excess.Pieces();
        return Enumerable.Range(0, excess.Area).Where(i => excess.Data[i] > 0).CountBy(i => pieces.Labels[i]).Any(piece => piece.Value >= LeastPatch);
    }

    /// <summary>Whether a third of a thing differs plainly from the aligned frame under the one gain that fits it best.</summary>
    public bool Harms(int[] thing)
    {
        const float Visible = 10, Floor = 0.002f;
        Vector3 gain = ColourVectors.Median(Array.ConvertAll(thing, i => (Clean.At(i) + new Vector3(Floor)) / (Aligned.At(i) + new Vector3(Floor))));
        return 3 * thing.Count(i => Vector3.Distance(Lab.FromLinear(gain * Aligned.At(i)), Lab.At(Clean, i)) > Visible) >= thing.Length;
    }

    /// <summary>Of the logarithm of the green value, steadied in the dark.</summary>
    private static Plane Slopes(LinearImage image)
    {
        Plane logs = Blur.Gaussian(image.Green.Map(Srgb.Encode), 1).Map(value => MathF.Log(value + 0.1f));
        return Plane.From(logs.Width, logs.Height, (x, y) => logs.GradientAt(new(x, y)).Length());
    }

    private IEnumerable<int> Rows(float from, float to) =>
        Enumerable.Range((int)(from * Shown.Height) * Shown.Width, (int)((to - from) * Shown.Height) * Shown.Width);
}

using System.Numerics.Tensors;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Viewing;

/// <summary>
/// Finds the part of a difference between two pictures that is light: smooth, and borne out by its surroundings. Each pass is a normalised
/// convolution of what is left, r, with Geman and McClure's weights 1 / (1 + r² / τ²)², so that a vehicle has no say and keeps its colour.
/// </summary>
internal static class LightFit
{
    /// <summary>Blurs in cells: what light does across a scene, and down to the pool of a lamp.</summary>
    public static readonly float[] Broad = [10], Fine = [10, 4, 1.5f];

    /// <summary>τ, in log pixel values.</summary>
    private const float Tolerance = 0.15f;

    /// <summary>A weight that is added to every sum, so that a pass changes nothing where few cells agree.</summary>
    private const float Doubt = 0.15f;

    private const float WidestBlur = 30, LevellingBlur = 3.5f;

    /// <summary>Of a cell's value: the most that it can pull its surroundings with.</summary>
    private const float LargestPull = 0.5f;

    /// <summary>In log pixel values: a cell whose hue is this far from the usual one is a thing, and pulls half as much.</summary>
    private const float OtherHue = 0.3f;

    /// <summary>In log pixel values: the most that levelling changes anything, so that a thing as large as a patch still stands out.</summary>
    private const float MostLevelling = 0.2f;

    /// <param name="where">From 0 to 1: the cells that count.</param>
    public static Cells Of(Cells difference, Plane where, float[] blurs)
    {
        Cells gain = Spread(difference, where, WidestBlur);
        foreach (float blur in blurs)
        {
            Cells rest = difference - gain;
            Plane weights = Cells.Mixed(rest.Square(), where, (square, counts) =>
            {
                var far = MulAdd(square, All(1 / (Tolerance * Tolerance)), All(1));
                return counts / (far * far);
            });
            Plane total = Blurred(weights, blur);
            gain += Cells.By(c => Cells.Mixed(Blurred(Times(rest[c], weights), blur), total, (sum, weight) => sum / (weight + All(Doubt))));
        }

        return gain;
    }

    /// <summary>The weighted mean around each cell. Far from any cell that counts, it is the mean of them all.</summary>
    public static Cells Spread(Cells values, Plane where, float blur)
    {
        const float Little = 1e-3f;
        (Plane total, float all) = (Blurred(where, blur), TensorPrimitives.Sum(where.Pixels));
        return Cells.By(c =>
        {
            Plane weighted = Times(values[c], where);
            float mean = TensorPrimitives.Sum(weighted.Pixels) / (all + Little);
            return Cells.Mixed(Blurred(weighted, blur), total, (sum, weight) => (sum + All(Little * mean)) / (weight + All(Little)));
        });
    }

    /// <summary>
    /// Corrects a gain so that patches have the mean that they should have, things and shadows included. The eye sees flicker in those
    /// means.
    /// </summary>
    public static Cells Levelled(Cells gain, Cells own, Cells wanted, Plane where)
    {
        Cells rest = wanted - own - gain;
        Plane pulling = Cells.Mixed(Cells.By(c => Cells.Mixed(rest[c], rest[(c + 1) % 3], (first, second) => first - second)).Square(), where, (square, counts) =>
            counts / MulAdd(square, All(1 / (OtherHue * OtherHue)), All(1)));
        return Cells.By(c =>
        {
            Plane aim = Cells.Mixed(wanted[c], where, (log, _) => Exp(log)), total = Blurred(Times(aim, where), LevellingBlur), levelled = gain[c].Clone();
            for (int pass = 0; pass < 4; pass++)
            {
                Plane pull = Blurred(
                    new Plane(aim.Width, aim.Height).Fill(i =>
                        pulling.At(i) * aim.At(i) * Clamp(All(1) - Exp(own[c].At(i) + levelled.At(i) - wanted[c].At(i)), -LargestPull, LargestPull)),
                    LevellingBlur);
                levelled.Fill(i => gain[c].At(i) + Clamp(levelled.At(i) - gain[c].At(i) + (pull.At(i) / (total.At(i) + All(1))), -MostLevelling, MostLevelling));
            }

            return levelled;
        });
    }

    private static Plane Times(Plane a, Plane b) => Cells.Mixed(a, b, (first, second) => first * second);

    private static Plane Blurred(Plane plane, float blur)
    {
        int step = Math.Max((int)(blur / 2.5f), 1);
        return step == 1 ? Blur.Gaussian(plane, blur) : Resample.Resize(
            Blur.Gaussian(Resample.Resize(plane, Math.Max(plane.Width / step, 1), Math.Max(plane.Height / step, 1)), blur / step), plane.Width, plane.Height);
    }
}

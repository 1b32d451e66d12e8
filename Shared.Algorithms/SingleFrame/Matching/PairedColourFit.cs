using System.Numerics;
using Evenlight.Algorithms.Pixels;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// The colour map between two pictures of one scene, by reweighted least squares with Tukey's biweight on errors in
/// encoded values. Up to about half of the weight may lie on surfaces that have changed. Unlike a match of
/// distributions it finds any affine map, also one that turns hues.
/// </summary>
internal static class PairedColourFit
{
    /// <summary>Pairs that each propose their own gains as a start.</summary>
    private const int Proposals = 32;

    private const int RoundsToSettle = 10, RoundsPerToneCurve = 3;

    /// <summary>A pair stops counting at this multiple of the median error.</summary>
    private const float Cutoff = 3;

    /// <summary>Multiples of the median error below which a spread of hue, or of tone, says nothing about the map.</summary>
    private const float DoubtOfHue = 3.5f, DoubtOfTone = 0.3f;

    /// <summary>Errors below half an 8-bit code are rounding.</summary>
    private const float LeastError = 0.5f / 255;

    /// <summary>Another tone curve must leave at most this share of the error, or the simpler map stays.</summary>
    private const float WorthwhileShare = 0.9f;

    /// <summary>Linear light below which a ratio of channels is noise.</summary>
    private const float Darkest = 0.003f;

    /// <summary>Powers of linear light from 0.65 to 1.5: cameras' tone curves differ by less.</summary>
    private static readonly float[] Exponents = [.. Enumerable.Range(13, 18).Select(step => step / 20f)];

    public static ColourMap Fit(ColourPair[] pairs)
    {
        Trial proposed = Enumerable.Range(0, Proposals)
            .Select(i => pairs[i * pairs.Length / Proposals])
            .Select(pair => (pair.Target + new Vector3(Darkest)) / (pair.Source + new Vector3(Darkest)))
            .Select(gains => Try(pairs, ColourMap.Identity with { Affine = Matrix4x4.CreateScale(gains) }))
            .MinBy(trial => trial.MedianError)!;
        var everyPair = new Trial(ColourMap.Identity, new float[pairs.Length], LeastError);
        Trial plain = new[] { proposed, everyPair }
            .Select(start => Refine(pairs, start, ColourMap.Identity, RoundsToSettle))
            .MinBy(trial => trial.MedianError)!;
        Trial toned = Exponents.Select(exponent => ColourMap.Identity with { Exponent = exponent })
            .Append(ColourMap.Identity with { Encoded = true })
            .Select(form => Refine(pairs, plain, form, RoundsPerToneCurve))
            .MinBy(trial => trial.MedianError)!;
        return toned.MedianError < WorthwhileShare * plain.MedianError ? Refine(pairs, toned, toned.Map, RoundsToSettle).Map : plain.Map;
    }

    private static Trial Refine(ColourPair[] pairs, Trial trial, ColourMap form, int rounds)
    {
        Vector3[] inputs = Array.ConvertAll(pairs, pair => form.Toned(pair.Source));
        Vector3[] outputs = Array.ConvertAll(pairs, pair => form.Encoded ? pair.EncodedTarget : pair.Target);
        Vector3[] slopes = Array.ConvertAll(pairs,
            pair => form.Encoded ? Vector3.One : ColourVectors.ByChannel(c => SlopeOfEncoding(pair.Target[c])));
        for (int round = 0; round < rounds; round++)
        {
            float cutoff = Cutoff * MathF.Max(trial.MedianError, LeastError), noise = trial.MedianError;
            float[] weights = [.. trial.Errors.Select((error, i) => pairs[i].Weight * Square(MathF.Max(1 - Square(error / cutoff), 0)))];
            double[][] rows = [.. Enumerable.Range(0, 3).Select(c => SolveChannel(c, inputs, outputs, slopes, weights, noise))];
            trial = Try(pairs, form with { Affine = ColourMap.AffineOf((row, column) => rows[row][column]) });
        }

        return trial;
    }

    /// <summary>
    /// A ridge that grows with the noise pulls the row towards a plain gain. Without it, a grey scene would
    /// say that all colours are grey, and the first red car would lose its paint.
    /// </summary>
    private static double[] SolveChannel(int channel, Vector3[] inputs, Vector3[] outputs, Vector3[] slopes, float[] weights, float noise)
    {
        double[] normal = new double[16], side = new double[4];
        Span<double> terms = [0, 0, 0, 1];
        for (int i = 0; i < inputs.Length; i++)
        {
            double weight = weights[i] * Square(slopes[i][channel]);
            (terms[0], terms[1], terms[2]) = (inputs[i].X, inputs[i].Y, inputs[i].Z);
            for (int row = 0; row < 4; row++)
            {
                side[row] += weight * terms[row] * outputs[i][channel];
                for (int column = 0; column < 4; column++)
                {
                    normal[(4 * row) + column] += weight * terms[row] * terms[column];
                }
            }
        }

        double Ridge(int term) => weights.Sum() * (Square(noise * (term == channel || term == 3 ? DoubtOfTone : DoubtOfHue)) + 1e-8);
        double inputSum = normal[12 + channel];
        side[channel] += Ridge(channel) * (inputSum > 0 ? side[3] / inputSum : 1);
        return [.. (new DenseMatrix(4, 4, normal) + DenseMatrix.CreateDiagonal(4, 4, Ridge)).Solve(new DenseVector(side))];
    }

    private static Trial Try(ColourPair[] pairs, ColourMap map)
    {
        float[] errors = Array.ConvertAll(pairs, pair => Vector3.Distance(map.Apply(pair.Source).Encoded(), pair.EncodedTarget));
        float[] sorted = [.. errors], weights = Array.ConvertAll(pairs, pair => pair.Weight);
        Array.Sort(sorted, weights);
        int middle = 0;
        for (float left = weights.Sum() / 2; middle < sorted.Length - 1 && left > weights[middle]; middle++)
        {
            left -= weights[middle];
        }

        return new(map, errors, sorted[middle]);
    }

    private static float SlopeOfEncoding(float linear) => 1.055f / 2.4f * MathF.Pow(MathF.Max(linear, Darkest), (1 / 2.4f) - 1);

    private static float Square(float value) => value * value;

    private sealed record Trial(ColourMap Map, float[] Errors, float MedianError);
}

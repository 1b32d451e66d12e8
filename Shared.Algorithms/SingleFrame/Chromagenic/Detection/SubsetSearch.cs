using System.Numerics;
using System.Numerics.Tensors;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Finds, by trying all, the subset of lights that explains the samples best when each takes its cheapest
/// (Fredembach's equations 4.1 and 4.2, with the likelihood in place of the squared error).
/// </summary>
internal sealed class SubsetSearch
{
    /// <summary>A third of a million triples, which take some tens of milliseconds.</summary>
    private const int MostLights = 128;

    private readonly PairSamples samples;
    private readonly CandidateLight[] lights;
    private readonly float[][] costs;

    /// <param name="size">That of the subsets by which the pair's noise and exposure are judged.</param>
    public SubsetSearch(PairSamples samples, ChromagenicModel model, int size)
    {
        (this.samples, lights) = (samples, model.Shortlist(MostLights));
        Vector3[] offsets = [.. lights.Select(light => light.Offset(samples))];
        (Difference, Calibration, _) = Enum.GetValues<PairDifference>()
            .Select(difference => Calibrate(difference, offsets, size))
            .MinBy(guess => guess.Cost + Calibration.Penalty(guess.Difference, samples));
        costs = Costs(lights, Calibration);
    }

    public PairDifference Difference { get; }

    public Calibration Calibration { get; }

    public CandidateLight[] Best(int size) => [.. Search(costs, size).Members.Select(light => lights[light])];

    /// <summary>Takes the offset of the light that fits best with its own, then settles the subset and the noise in turn.</summary>
    private (PairDifference Difference, Calibration Calibration, float Cost) Calibrate(PairDifference difference, Vector3[] offsets, int size)
    {
        float start = Calibration.Noises[Calibration.Noises.Count / 2];
        Calibration calibration = lights
            .Select((light, i) => (Light: light, Guess: new Calibration(start, Calibration.Allowed(offsets[i], difference))))
            .MinBy(fit => samples.Sum(fit.Light.Costs(samples, fit.Guess))).Guess;
        float cost = 0;
        for (int round = 0; round < 2; round++)
        {
            CandidateLight[] subset = [.. Search(Costs(lights, calibration), size).Members.Select(light => lights[light])];
            (calibration, cost) = Calibration.Noises
                .Select(noise => calibration with { Noise = noise })
                .Select(guess => (Guess: guess, Search(Costs(subset, guess), size).Cost))
                .MinBy(fit => fit.Cost);
        }

        return (difference, calibration, cost);
    }

    private float[][] Costs(CandidateLight[] candidates, Calibration calibration) =>
        [.. candidates.Select(light => light.Costs(samples, calibration))];

    private (int[] Members, float Cost) Search(float[][] rows, int size)
    {
        float[] none = samples.NewRow();
        Array.Fill(none, float.MaxValue);
        return Extend(rows, none, first: 0, Math.Min(size, rows.Length));
    }

    /// <summary>
    /// The best way to add <paramref name="more"/> lights, from <paramref name="first"/> on, to some whose least costs are
    /// given.
    /// </summary>
    private (int[] Members, float Cost) Extend(float[][] rows, float[] least, int first, int more)
    {
        (int[] Members, float Cost) best = ([], float.PositiveInfinity);
        float[] together = more > 1 ? samples.NewRow() : [];
        for (int light = first; light <= rows.Length - more; light++)
        {
            if (more > 1)
            {
                TensorPrimitives.Min(least, rows[light], together);
            }

            (int[] rest, float cost) = more > 1 ? Extend(rows, together, light + 1, more - 1) : ([], samples.SumOfLeast(least, rows[light]));
            best = cost < best.Cost ? ([light, .. rest], cost) : best;
        }

        return best;
    }
}

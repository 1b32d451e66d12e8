using Evenlight.Algorithms.Numerics;

namespace Evenlight.Viewing;

/// <summary>A rise or fall of greenness. Its days count from the first of the curve.</summary>
/// <param name="Day">When the curve is halfway between <paramref name="Low"/> and <paramref name="High"/>.</param>
/// <param name="Earliest">With <paramref name="Latest"/>, a 95% interval, which also reaches to the readings on either side.</param>
/// <param name="Tenth">When the curve is a tenth of the way above its low, and likewise a quarter.</param>
internal sealed record Transition(bool Rises, double Day, double Earliest, double Latest, double Tenth, double Quarter, double Low, double High)
{
    public string Name => Rises ? "green-up" : "green-down";
}

/// <summary>
/// A smooth curve through daily readings, and the dates at which it rises and falls. As in Richardson et al. 2018, it is a local regression,
/// and a date is where it crosses a share of its amplitude. The interval comes from fitting again with the residuals' signs drawn at random.
/// </summary>
internal sealed class Season
{
    /// <summary>In days: the kernel's deviation, which is wider where readings are further apart.</summary>
    private const double Bandwidth = 4;

    /// <summary>A season's amplitude is at least this much greenness, this share of the curve's range, and so many times the scatter.</summary>
    private const double LeastAmplitude = 0.015, LeastShare = 0.35, AboveScatter = 4;

    private const int FewestDays = 6, Draws = 200;

    private readonly int[] days;
    private readonly double[] values, trust;

    /// <param name="readings">In order, at most one a day, the first on day 0.</param>
    public Season(IReadOnlyList<(int Day, double Value)> readings)
    {
        (days, values, trust) = ([.. readings.Select(each => each.Day)], [.. readings.Select(each => each.Value)], [.. readings.Select(_ => 1.0)]);
        if (days.Length < FewestDays)
        {
            return;
        }

        // Readings far from a first fit count for less in the next, by Cauchy's weights.
        (double[] residuals, double scatter) = ([], 0);
        for (int pass = 0; pass < 3; pass++)
        {
            double[] curve = Curve = Fit(values, 0, days[^1]);
            residuals = [.. values.Select((value, i) => value - curve[days[i]])];
            scatter = 1.4826 * Quantile.Median([.. residuals.Select(residual => (float)Math.Abs(residual))]);
            for (int i = 0; i < trust.Length; i++)
            {
                trust[i] = 1 / (1 + Math.Pow(residuals[i] / ((3 * scatter) + (LeastAmplitude / 3)), 2));
            }
        }

        List<int> turns = Turns(Math.Max(Math.Max(LeastAmplitude, AboveScatter * scatter), LeastShare * (Curve.Max() - Curve.Min())));
        Transitions = [.. turns.Zip(turns.Skip(1), (first, last) => Between(first, last, residuals)).OfType<Transition>()];
    }

    /// <summary>A value for every day; none if there are too few readings.</summary>
    public double[] Curve { get; } = [];

    public Transition[] Transitions { get; } = [];

    /// <summary>From the start of a stretch: as many days as lie on the first side of a level, which holds for a curve that crosses it twice too.</summary>
    private static double Crossing(double[] stretch, bool rises, double share)
    {
        double level = double.Lerp(stretch.Min(), stretch.Max(), share);
        double below = stretch.Zip(stretch.Skip(1), (a, b) => a == b ? (a < level ? 1 : 0) : Math.Clamp((level - Math.Min(a, b)) / Math.Abs(a - b), 0, 1)).Sum();
        return rises ? below : stretch.Length - 1 - below;
    }

    /// <summary>A straight line is fitted around each day.</summary>
    private double[] Fit(double[] readings, int first, int last) => [.. Enumerable.Range(first, last - first + 1).Select(day =>
    {
        int next = NextOf(day);
        int gap = days[Math.Max(next - 2, 0)..Math.Min(next + 2, days.Length)].Select(other => Math.Abs(other - day)).Order().Take(2).Sum();
        double width = Math.Max(Bandwidth, 0.4 * gap), total = 0, x = 0, y = 0, xx = 0, xy = 0;
        for (int i = NextOf(day - (3 * width)) - 1; i < days.Length && days[i] <= day + (3 * width); i++)
        {
            (double away, double weight) = (days[i] - day, trust[i] * Math.Exp(-0.5 * Math.Pow((days[i] - day) / width, 2)));
            (total, x, y, xx, xy) = (total + weight, x + (weight * away), y + (weight * readings[i]), xx + (weight * away * away), xy + (weight * away * readings[i]));
        }

        // The slope is damped, so that readings on one side alone are not carried far.
        double slope = ((xy / total) - (x * y / (total * total))) / ((xx / total) - Math.Pow(x / total, 2) + (0.1 * width * width));
        return (y - (slope * x)) / total;
    })];

    /// <summary>The first reading from a day on, but never the very first and at most the last.</summary>
    private int NextOf(double day) => Math.Clamp(Array.BinarySearch(days, (int)Math.Ceiling(day)) is var at && at < 0 ? ~at : at, 1, days.Length - 1);

    /// <summary>The days of the lows and highs, in turn, between which the curve moves by at least so much.</summary>
    private List<int> Turns(double amplitude)
    {
        (List<int> turns, int low, int high, bool? rises) = ([], 0, 0, null);
        for (int day = 0; day < Curve.Length; day++)
        {
            (low, high) = (Curve[day] < Curve[low] ? day : low, Curve[day] > Curve[high] ? day : high);
            if (rises != true && Curve[day] >= Curve[low] + amplitude)
            {
                turns.Add(low);
                (rises, high) = (true, day);
            }
            else if (rises != false && Curve[day] <= Curve[high] - amplitude)
            {
                turns.Add(high);
                (rises, low) = (false, day);
            }
        }

        return rises is { } last ? [.. turns, last ? high : low] : [];
    }

    /// <summary>Null if the readings begin or end while the curve still moves, so that its amplitude is not known.</summary>
    private Transition? Between(int first, int last, double[] residuals)
    {
        (double[] stretch, bool rises) = (Curve[first..(last + 1)], Curve[last] > Curve[first]);
        double At(double share) => first + Crossing(stretch, rises, share);

        double rest = 0.3 * Math.Abs(At(0.75) - At(0.25));
        if (Math.Min(At(0.1), At(0.9)) < rest || Math.Max(At(0.1), At(0.9)) > days[^1] - rest)
        {
            return null;
        }

        var random = new Random(first);
        float[] drawn = [.. Enumerable.Range(0, Draws).Select(_ =>
            (float)Crossing(Fit([.. residuals.Select((residual, i) => Curve[days[i]] + (random.Next(2) == 0 ? residual : -residual))], first, last), rises, 0.5))];
        (double day, double middle) = (At(0.5), Quantile.Median(drawn));
        return new(
            rises, day,
            Math.Min(day + Quantile.Of(drawn, 0.025f) - middle, days[NextOf(day) - 1]), Math.Max(day + Quantile.Of(drawn, 0.975f) - middle, days[NextOf(day)]),
            At(0.1), At(0.25), stretch.Min(), stretch.Max());
    }
}

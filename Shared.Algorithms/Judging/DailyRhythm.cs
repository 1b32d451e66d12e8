using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Judging;

/// <summary>
/// Learns at which hours and dates it is night, on a clock that may show UTC or be wrong. Every latitude and every hour of noon is
/// weighed by how well its sun explains which frames look like night. Each frame then hears what all the others say of its moment.
/// </summary>
internal sealed class DailyRhythm
{
    /// <summary>The grid of suns: degrees of latitude from 75 south to 75 north, and half hours.</summary>
    private const int Latitudes = 21, Noons = 48;
    private const float LatitudeStep = 7.5f;

    /// <summary>The chance that a frame looks otherwise than its hour would have it.</summary>
    private const float Slip = 0.04f;

    /// <summary>Clocks are more often right than not: noon near this hour, within this many, is about four times as likely.</summary>
    private const float UsualNoon = 12.5f, NoonSpread = 1.5f, OtherNoons = 0.3f;

    /// <summary>Most cameras stand between these degrees north, and one elsewhere is this likely.</summary>
    private const float UsualSouth = 22, UsualNorth = 61, OtherLatitudes = 1 / 6f;

    /// <summary>Log odds of night for each point beyond <see cref="NightEvidence.Doubt"/>, and the most that one frame may say either way.</summary>
    private const float OddsPerPoint = 1.8f, SurestDay = -2, SurestNight = 3.5f;

    /// <summary>In log odds against the times: beyond this, the pictures plainly do not follow them.</summary>
    private const float PlainlyUnrelated = -12;

    /// <summary>By the sine of the sun's elevation: from 2° above the horizon to 12° below.</summary>
    private static readonly Cue Nightfall = new(0.03f, -0.2f, Points: 1 - (2 * Slip));

    /// <summary>By the chance of night. Only three cues of the light together outweigh a sure day, and a sure night needs half of one.</summary>
    private static readonly Cue DayHour = new(0.3f, 0.05f, Points: -2), NightHour = new(0.45f, 0.9f, Points: 2.5f);

    /// <summary>By the log odds that the times explain the pictures. Without nights to show it, no hour is taken for one.</summary>
    private static readonly Cue DayIsBelieved = new(-5, -3), NightIsBelieved = new(0.5f, 2.5f);

    /// <summary>Of the frames, if nights have nothing to do with the times.</summary>
    private static readonly float[] NightShares = [Slip, 0.2f, 0.5f, 0.8f];

    /// <summary>For each sun, its chance of night at each frame.</summary>
    private readonly float[][] chances = new float[Latitudes * Noons][];
    private readonly float[] logPriors = new float[Latitudes * Noons];

    public DailyRhythm(IReadOnlyList<DateTime> times)
    {
        (float Sin, float Cos)[] declinations = [.. times.Select(time => MathF.SinCos((float)SunPosition.Equatorial(time).Declination))];
        for (int noon = 0; noon < Noons; noon++)
        {
            float hour = 24f * noon / Noons;
            float[] swings = [.. times.Select((time, i) => declinations[i].Cos * float.CosPi(((float)time.TimeOfDay.TotalHours - hour) / 12))];
            for (int band = 0; band < Latitudes; band++)
            {
                float latitude = LatitudeStep * (band - (Latitudes / 2));
                (float sin, float cos) = MathF.SinCos(float.DegreesToRadians(latitude));
                float[] night = chances[(noon * Latitudes) + band] = new float[swings.Length];
                for (int i = 0; i < night.Length; i++)
                {
                    night[i] = Slip + Nightfall.Of((sin * declinations[i].Sin) + (cos * swings[i]));
                }

                logPriors[(noon * Latitudes) + band] = MathF.Log(
                    (OtherNoons + MathF.Exp(-MathF.Pow((hour - UsualNoon) / NoonSpread, 2) / 2)) * (latitude is > UsualSouth and < UsualNorth ? 1 : OtherLatitudes));
            }
        }
    }

    /// <summary>Each frame's points for its hour; and whether nights come and go with no regard for the times.</summary>
    /// <param name="looks">Each frame's <see cref="NightEvidence.Look"/>.</param>
    public (float[] Points, bool IsUnrelated) Weigh(float[] looks)
    {
        float[] gains = Array.ConvertAll(looks, look => MathF.Exp(Math.Clamp(OddsPerPoint * (look - NightEvidence.Doubt), SurestDay, SurestNight)) - 1);
        float[] likelihoods = new float[gains.Length], scratch = new float[gains.Length];
        float[] logWeights = [.. chances.Select((night, sun) => logPriors[sun] + LogLikelihood(night, gains))];
        float[] nightWeights = new float[gains.Length], allWeights = new float[gains.Length];
        float best = logWeights.Max();
        for (int sun = 0; sun < chances.Length; sun++)
        {
            // Dividing by a frame's own likelihood leaves it out, so that no frame vouches for itself.
            const float Negligible = -20;
            if (logWeights[sun] - best > Negligible)
            {
                TensorPrimitives.MultiplyAdd(chances[sun], gains, 1, likelihoods);
                TensorPrimitives.Divide(MathF.Exp(logWeights[sun] - best), likelihoods, scratch);
                TensorPrimitives.Add(allWeights, scratch, allWeights);
                TensorPrimitives.MultiplyAdd(scratch, chances[sun], nightWeights, nightWeights);
            }
        }

        float[] unrelated = Array.ConvertAll(NightShares, share => LogLikelihood([.. gains.Select(_ => share)], gains));
        float odds = LogSum(logWeights) - LogSum(logPriors) - (LogSum(unrelated) - MathF.Log(unrelated.Length));
        TensorPrimitives.Divide(nightWeights, allWeights, nightWeights);
        return (
            Array.ConvertAll(nightWeights, night => (DayIsBelieved.Of(odds) * DayHour.Of(night)) + (NightIsBelieved.Of(odds) * NightHour.Of(night))),
            odds < PlainlyUnrelated);
    }

    [MethodImpl(Lanes.Kernel)]
    private static float LogLikelihood(float[] night, float[] gains)
    {
        // A product is cheaper than a sum of logarithms, and this many factors stay within a double's range.
        const int Factors = 64;
        double sum = 0;
        for (int start = 0; start < gains.Length; start += Factors)
        {
            double product = 1;
            for (int i = start; i < Math.Min(start + Factors, gains.Length); i++)
            {
                product *= 1 + (night[i] * gains[i]);
            }

            sum += Math.Log(product);
        }

        return (float)sum;
    }

    private static float LogSum(float[] logs)
    {
        float largest = logs.Max();
        return largest + MathF.Log(logs.Sum(log => MathF.Exp(log - largest)));
    }
}

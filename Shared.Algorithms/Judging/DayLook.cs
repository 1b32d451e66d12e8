using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Survey;
using static Evenlight.Algorithms.Judging.Sighting;

namespace Evenlight.Algorithms.Judging;

/// <summary>What day looks like in one archive. A floodlit night can be brighter than the day, so nights are found by comparing with this.</summary>
internal sealed class DayLook
{
    /// <summary>Enough to hold every kind of weather, or every position of a pan-tilt camera.</summary>
    private const int MostExamples = 96;

    /// <summary>The days whose noise a frame is compared with. Texture passes for noise, so they are the ones that look most like it.</summary>
    private const int NearestExamples = 5;

    /// <summary>A measure counts from where it leaves this share of the days behind.</summary>
    private const float MostDays = 0.7f;

    /// <summary>Added to counts of lamps and to codes of noise, so that a ratio of next to nothing means nothing.</summary>
    private const float StrayLamps = 3, StrayNoise = 0.15f;

    /// <summary>In <see cref="Lighting.Warmth"/> above the days, what sodium lamps reach under a bright sky; and the lamps that must be seen with it.</summary>
    private const float Orange = 0.14f, FewestLamps = 2;

    /// <summary>As a ratio to a sunny day's, whose glints pass for lamps.</summary>
    private static readonly Cue MoreLamps = new(1.5f, 4, Points: 1.4f);

    /// <summary>In log codes below the days: the top alone, and the whole picture.</summary>
    private static readonly Cue DarkerTop = new(0.15f, 0.45f, Points: 1.5f), DarkerAllOver = new(0.3f, 1, Points: 1.5f);

    /// <summary>A top is sky if by day it has these codes, and this much more in log codes than the picture's median. Fog and snow have not.</summary>
    private static readonly Cue BrightTop = new(130, 170), BrighterTop = new(0.05f, 0.15f);

    /// <summary>In codes of colourfulness by day: with less the camera is grey, and a grey frame means nothing.</summary>
    private static readonly Cue HasColour = new(1.2f, 2, Points: 2.25f);

    /// <summary>In <see cref="Lighting.Warmth"/> above the days.</summary>
    private static readonly Cue Warmer = new(0.1f, 0.25f);

    /// <summary>In <see cref="Sighting.Glare"/> above the days.</summary>
    private static readonly Cue MoreGlare = new(0.15f, 0.6f, Points: 1.4f);

    /// <summary>As a ratio. It counts only as far as the top is somewhat darker, in log codes, or the light warmer.</summary>
    private static readonly Cue Noisier = new(1.4f, 2.6f, Points: 1.3f), SomewhatDarker = new(0.05f, 0.3f);

    /// <summary>In <see cref="Sighting.ShadingDistance"/> from the nearest tenth of the days.</summary>
    private static readonly Cue OtherShading = new(0.12f, 0.3f);

    /// <summary>
    /// What is taken off a frame whose <see cref="Descriptor.Likeness"/> to every day is low: it may show another place, or one without
    /// sky. That excuses no top that is really dark, in codes.
    /// </summary>
    private static readonly Cue OtherScene = new(0.35f, 0.2f, Points: 0.55f), NotBlack = new(50, 80);

    /// <summary>What is taken off a frame that is more colourful than the days, as a ratio: it is sunnier than they, unless its sky is dark.</summary>
    private static readonly Cue MoreVivid = new(1.1f, 1.6f, Points: 0.6f), NoDarker = new(0.25f, 0.1f);

    /// <summary>
    /// What is taken off a dark top and glare in a frame with these codes of colourfulness, and next to no points for lamps, noise or
    /// dimness. That is a wall or a hill in shade behind sunlit ground.
    /// </summary>
    private static readonly Cue Colourful = new(12, 18, Points: 0.7f), NoOtherSign = new(1, 0.3f);

    private readonly Sighting[] examples;
    private readonly float lamps, hasSky, lowTop, lowMedian, colourfulness, warmth, glare;

    /// <param name="days">At least one.</param>
    public DayLook(IReadOnlyList<Sighting> days)
    {
        const float Sunny = 0.8f;
        float At(float share, Func<Sighting, float> measure) => Quantile.Of([.. days.Select(measure)], share);

        int count = Math.Min(days.Count, MostExamples);
        examples = [.. Enumerable.Range(0, count).Select(i => days[i * days.Count / count])];
        lamps = At(Sunny, day => day.Lighting.Lamps);
        hasSky = BrightTop.Of(At(0.5f, day => day.Lighting.Top)) * BrighterTop.Of(At(0.5f, day => LogRatio(day.Lighting.Top, day.Description.Tones.Median)));
        lowTop = At(1 - MostDays, day => day.Lighting.Top);
        lowMedian = At(1 - MostDays, day => day.Description.Tones.Median);
        colourfulness = At(0.5f, day => day.Lighting.Colourfulness);
        (warmth, glare) = (At(MostDays, day => day.Lighting.Warmth), At(MostDays, day => day.Glare));
    }

    public NightEvidence Against(Sighting frame)
    {
        Lighting seen = frame.Lighting;
        Sighting[] nearest = [.. examples];
        float[] distances = Array.ConvertAll(examples, frame.ShadingDistance);
        Array.Sort(distances, nearest);
        float usualNoise = Quantile.Median([.. nearest.Take(NearestExamples).Select(day => day.Description.Optics.Noise)]);
        float darkerTop = LogRatio(lowTop, seen.Top), warmer = Warmer.Of(seen.Warmth - warmth);
        float weight = (1 - (OtherScene.Of(LikenessOf(frame, nearest)) * NotBlack.Of(seen.Top)))
            * (1 - (MoreVivid.Of((seen.Colourfulness + 1) / (colourfulness + 1)) * NoDarker.Of(hasSky * darkerTop)));
        var evidence = new NightEvidence(
            Lamps: weight * MoreLamps.Of((seen.Lamps + StrayLamps) / (lamps + StrayLamps)),
            DarkSky: weight * hasSky * DarkerTop.Of(darkerTop),
            Colourless: frame.Greyness * HasColour.Of(colourfulness),
            Dim: weight * DarkerAllOver.Of(Math.Min(LogRatio(lowMedian, frame.Description.Tones.Median), darkerTop)),
            Sodium: weight * warmer,
            Glare: weight * MoreGlare.Of(Math.Min(frame.Glare - glare, 1.5f * frame.Glare)),
            Noise: weight * Math.Max(SomewhatDarker.Of(darkerTop), warmer)
                * Noisier.Of((frame.Description.Optics.Noise + StrayNoise) / (usualNoise + StrayNoise)),
            Unlike: weight * OtherShading.Of(distances[distances.Length / 10]));
        float shade = Colourful.Of(seen.Colourfulness) * NoOtherSign.Of(evidence.Lamps + evidence.Sodium + evidence.Noise + evidence.Dim);
        return evidence with
        {
            DarkSky = (1 - shade) * evidence.DarkSky,
            Glare = (1 - shade) * evidence.Glare,
            IsOrange = seen.Lamps >= FewestLamps && seen.Warmth - warmth > Orange,
        };
    }

    /// <summary>To the likest day, or to the first that is alike enough.</summary>
    private static float LikenessOf(Sighting frame, Sighting[] days)
    {
        float best = -1;
        for (int i = 0; i < days.Length && best < OtherScene.None; i++)
        {
            best = Math.Max(best, frame.Descriptor.Likeness(days[i].Descriptor));
        }

        return best;
    }
}

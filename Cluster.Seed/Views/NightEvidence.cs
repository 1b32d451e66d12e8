using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>
/// The case that a frame which is not plainly dark shows a night, floodlit or infrared. Each cue also fires on some days
/// (glints, storm clouds, a grey file, a clock in UTC), so each gives fewer points than a verdict needs.
/// </summary>
internal readonly record struct NightEvidence(
    float Lamps, float DarkSky, float Colourless, float Dim, float Sodium, float Uneven, float Hour, float Run, float Foreign)
{
    private const float Verdict = 3;

    /// <summary>Points at which a frame is kept out of references.</summary>
    private const float Doubt = 1.5f;

    /// <summary>Only three cues of the light together outweigh this.</summary>
    private const float MiddayPoints = -2;

    /// <summary>Codes of colourfulness. JPEG leaves a little in a grey picture; snow and fog have more.</summary>
    private const float Grey = 0.8f;

    /// <summary>In log codes: what clouds and shadows do, even if the frames of a reference showed none.</summary>
    private const float LeastUnevenness = 0.12f;

    /// <summary>In log codes: a top half as bright again as the ground is taken to be sky.</summary>
    private const float SkyContrast = 0.4f;

    public float Points => Lamps + DarkSky + Colourless + Dim + Sodium + Uneven + Hour + Run + Foreign;

    public bool IsNight => Points >= Verdict;

    public bool IsDoubtful => Points >= Doubt;

    public bool IsMidday => Hour < MiddayPoints / 2;

    /// <summary>From 1 for a clear day to -1 for a clear night.</summary>
    public float Daylight => Math.Max(1 - (Points / Doubt), -1);

    /// <summary>The cues that need nothing to compare with, for choosing the frames that the others are compared with.</summary>
    public static float Alone(FrameDescription frame, double? hoursFromNoon) =>
        Rise(frame.Lighting.Lamps, 2, 20)
        + (2 * Rise(frame.Lighting.Colourfulness, 2 * Grey, Grey))
        + (0.7f * Rise(frame.Lighting.Top, 170, 30))
        + (0.5f * Rise(frame.Lighting.Warmth, 0.05f, 0.3f))
        + (0.7f * Rise((float)(hoursFromNoon ?? 0), 3, 8));

    /// <summary>The cues of the light, which hold roughly even against the days of another view.</summary>
    public static NightEvidence Against(FrameDescription frame, FrameDescription day)
    {
        (Lighting seen, Lighting usual) = (frame.Lighting, day.Lighting);
        float usualSky = LogRatio(usual.Top, usual.Ground), lostSky = usualSky - LogRatio(seen.Top, seen.Ground);
        return default(NightEvidence) with
        {
            Lamps = 1.6f * Rise((seen.Lamps + 3) / (usual.Lamps + 3), 2, 5),
            DarkSky = usualSky < SkyContrast ? 0 : 2 * Rise(Math.Min(lostSky, LogRatio(usual.Top, seen.Top)), 0.15f, 0.4f),
            Colourless = 2.25f * Greyness(frame) * Rise(usual.Colourfulness, 1.5f * Grey, 2.5f * Grey),
            Dim = 2 * Rise(Math.Min(LogRatio(day.Tones.Median, frame.Tones.Median), LogRatio(usual.Top, seen.Top)), 0.25f, 0.9f),
            Sodium = Rise(seen.Warmth - usual.Warmth, 0.1f, 0.25f),
        };
    }

    /// <summary>From 0 to 1. Fog takes the colour too, but only along with the contrast.</summary>
    public static float Greyness(FrameDescription frame) =>
        Rise(frame.Lighting.Colourfulness, 1.5f * Grey, Grey) * Rise(frame.Tones.High - frame.Tones.Low, 20, 40);

    /// <summary>Where there is no clock: one grey frame may be a grey file, but a run of them among colour is a night.</summary>
    public NightEvidence Beside(NightEvidence neighbour) => this with { Run = Math.Max(Run, 0.4f * Math.Min(Colourless, neighbour.Colourless)) };

    /// <summary>For a frame with clear days shortly before and after it.</summary>
    public NightEvidence BetweenDays() => this with { Hour = MiddayPoints };

    /// <summary>Midday speaks against a night as the small hours speak for one.</summary>
    public NightEvidence At(double? hoursFromNoon) =>
        this with { Hour = hoursFromNoon is { } hours ? (2.5f * Rise((float)hours, 6.5f, 8.5f)) + (MiddayPoints * Rise((float)hours, 5.5f, 3)) : 0 };

    /// <summary>For a frame that fits the day's view: lamps light other parts of it than the sky does.</summary>
    public NightEvidence InView(FrameDescription frame, AtlasReference reference) =>
        this with { Uneven = Rise(Unevenness(frame, reference.Day) - Math.Max(reference.Unevenness, LeastUnevenness), 0, 0.14f) };

    /// <summary>The standard deviation over the picture of a frame's log ratio to the day.</summary>
    public static float Unevenness(FrameDescription frame, FrameDescription day)
    {
        float sum = 0, squares = 0, count = frame.Layout.Length;
        for (int cell = 0; cell < count; cell++)
        {
            float change = LogRatio(frame.Layout[cell], day.Layout[cell]);
            (sum, squares) = (sum + change, squares + (change * change));
        }

        return MathF.Sqrt(Math.Max((squares / count) - (sum * sum / (count * count)), 0));
    }

    /// <summary>For a frame that fits no view of the day, and so may merely show a darker place, or one without sky.</summary>
    public NightEvidence InNoView() => this with { Foreign = 0.8f, DarkSky = DarkSky / 2, Dim = Dim / 2, Sodium = Sodium / 2 };

    public string InWords()
    {
        (float Points, string Words)[] cues =
        [
            (Lamps, "lamps are lit"), (DarkSky, "the sky is dark"), (Colourless, "it has no colour, as under infrared light"),
            (Dim, "it is far dimmer than by day"), (Sodium, "the light is orange"), (Uneven, "the light falls unlike the day's"),
            (Run, "the frame beside it is grey too"), (Foreign, "it matches no view of the day"), (Hour, "the hour is far from noon"),
        ];
        return $"Night: {string.Join("; ", cues.Where(cue => cue.Points >= 0.4f).Select(cue => cue.Words))}.";
    }

    private static float Rise(float value, float none, float full) => Math.Clamp((value - none) / (full - none), 0, 1);

    /// <summary>Of two codes, steadied in the dark.</summary>
    private static float LogRatio(float first, float second) => MathF.Log((first + 8) / (second + 8));
}

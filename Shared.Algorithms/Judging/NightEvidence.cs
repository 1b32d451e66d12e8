namespace Evenlight.Algorithms.Judging;

/// <summary>
/// The case that a frame which is not plainly dark shows a night, floodlit or infrared. Each cue also fires on some days
/// (glints, storm clouds, a grey file), so each gives fewer points than a verdict needs.
/// </summary>
internal readonly record struct NightEvidence(float Lamps, float DarkSky, float Colourless, float Dim, float Sodium, float Glare, float Noise, float Unlike)
{
    public const float Verdict = 3;

    /// <summary>Points at which a frame is kept out of references.</summary>
    public const float Doubt = 1.5f;

    /// <summary>Points for about twice as many lamps as the glints of a sunny day pass for.</summary>
    private const float LitLamps = 0.35f;

    /// <summary>What frames that look the same, or stand next to it, add.</summary>
    public float Company { get; init; }

    /// <summary>Whether it has lamps, and is far more orange than the days.</summary>
    public bool IsOrange { get; init; }

    /// <summary>Negative by day.</summary>
    public float Hour { get; init; }

    /// <summary>In degrees, where the sun's height decides and the points do not.</summary>
    public float? SunElevation { get; init; }

    /// <summary>The signs of too little light or of artificial light, which a sunny day with glints and hard shadows never shows.</summary>
    public float Darkness => DarkSky + Colourless + Dim + Sodium + Glare;

    /// <summary>The points of the picture by itself.</summary>
    public float Look => Darkness + Lamps + Noise + Unlike;

    /// <summary>Whether lamps light the scene in twilight: with the sun down, or at an hour that borders on night. The sky may still be bright.</summary>
    public bool IsFloodlit => SunElevation is { } degrees ? degrees < 0 && (Lamps >= LitLamps || IsOrange) : (Lamps >= LitLamps && Hour > 0) || (IsOrange && Hour >= 0);

    public float Points => IsFloodlit ? 2 * Verdict : SunElevation is { } degrees ? (degrees < NightJudge.Dusk ? 2 * Verdict : 0) : Look + Company + Hour;

    public bool IsNight => Points >= Verdict;

    public bool IsDoubtful => Points >= Doubt;

    public string InWords()
    {
        const float WorthSaying = 0.4f;
        (float Points, string Words)[] cues =
        [
            (IsFloodlit ? Verdict : Lamps, "lamps are lit"), (DarkSky, "the sky is dark"), (Colourless, "it has no colour, as under infrared light"),
            (Dim, "it is far dimmer than by day"), (Sodium, "the light is orange"), (Glare, "the ground outshines the sky"),
            (Noise, "it is noisy"), (Unlike, "the light falls unlike any day's"), (Company, "frames like it or beside it are nights"),
            (Hour, "other frames are nights at that hour"),
        ];
        return SunElevation is { } degrees
            ? $"Night: the sun is {-degrees:F0}° below the horizon{(degrees < NightJudge.Dusk ? "" : ", and lamps are lit")}."
            : $"Night: {string.Join("; ", cues.Where(cue => cue.Points >= WorthSaying).Select(cue => cue.Words))}.";
    }
}

using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>Finds the reason to skip a frame, from all that is known of it and its window at the time of asking.</summary>
internal sealed class FrameJudge
{
    /// <summary>Of the height, beyond what is usual for the camera. Less would hide under a banner.</summary>
    private const float SmearedRows = 0.12f;

    /// <summary>Enough for a median of the light.</summary>
    private const int MostTypicalFrames = 48;

    /// <summary>Of the tiles with any detail; a clock changes the rest.</summary>
    private const float StillTiles = 0.6f;

    /// <summary>Frames without a time. At one in five minutes, this many hold some daylight.</summary>
    private const int LongerThanANight = 256;

    private static readonly TimeSpan ShortestNight = TimeSpan.FromHours(2.5);

    private readonly float usualSmear;

    /// <summary>Then a grey camera has replaced a colour one, and its lack of colour means nothing.</summary>
    private readonly bool isGreyByDay;

    public FrameJudge(IReadOnlyList<WindowFrame> frames, Atlas atlas)
    {
        Clock = atlas.State.Clock;
        WindowFrame[] scenes = [.. frames.Where(frame => frame.Blank is null)];
        FrameDescription? day = scenes.Length > 0 ? TypicalDay(scenes, atlas) : null;
        usualSmear = day?.Tones.Smeared ?? 0;
        foreach (WindowFrame frame in frames)
        {
            frame.Suspicion = frame.Blank is null ? NightEvidence.Against(frame.Description, day!) : default;
            if (frame.Time is { } time && frame.Blank is null or { Reason: SkipReason.Night })
            {
                Clock = Clock.With(time, frame.Blank is null ? frame.Suspicion.Daylight : -1);
            }
        }

        Array.ForEach(scenes, frame => frame.Suspicion = frame.Suspicion.At(Clock.HoursFromNoon(frame.Time)));
        WindowFrame[] sureDays = Array.FindAll(scenes, frame => frame.Time is null ? scenes.Length >= LongerThanANight : frame.Suspicion.IsMidday);
        isGreyByDay = sureDays.Sum(frame => NightEvidence.Greyness(frame.Description)) > 0.9 * sureDays.Length;
        AskNeighbours(scenes);
        MarkStills(scenes);
    }

    /// <summary>With this window's frames in it.</summary>
    public SolarClock Clock { get; }

    public Verdict? Judge(WindowFrame frame, IReadOnlyList<AtlasReference> references)
    {
        if (frame.Blank is not null)
        {
            return frame.Blank;
        }

        NightEvidence night = NightOf(frame, references);
        Tones tones = frame.Description.Tones;
        if (frame is { IsStill: true, Fit: null } && references.Any(reference => !reference.IsStill))
        {
            return new(SkipReason.Offline, "An offline card: it fits no view, and other frames repeat it but for a clock.");
        }

        Verdict Torn(float row, string damage) => new(SkipReason.Torn, $"From about row {row * frame.Size.Height:F0} the picture is {damage}.");
        return frame.Tear is { } tear ? Torn(tear.Row, $"shifted by about {tear.Shift * frame.Size.Width:F0} pixels")
            : night.IsNight ? new(SkipReason.Night, night.InWords())
            : tones.Smeared >= (frame.Fit?.Reference.Day.Tones.Smeared ?? usualSmear) + SmearedRows ? Torn(1 - tones.Smeared, "blank or smeared")
            : null;
    }

    public NightEvidence NightOf(WindowFrame frame, IReadOnlyList<AtlasReference> references)
    {
        NightEvidence evidence = frame.Fit is { Reference: { IsDoubtful: false } fitted }
            ? NightEvidence.Against(frame.Description, fitted.Day).InView(frame.Description, fitted) with
            {
                Hour = frame.Suspicion.Hour,
                Run = frame.Suspicion.Run,
            }
            : references.Count > 0 ? frame.Suspicion.InNoView() : frame.Suspicion;
        return isGreyByDay ? evidence with { Colourless = 0, Run = 0 } : evidence;
    }

    /// <summary>A short window may hold nothing but nights, so the references, which are days, come first.</summary>
    private static FrameDescription TypicalDay(WindowFrame[] scenes, Atlas atlas)
    {
        FrameDescription[] days = atlas.References.IsEmpty
            ? [.. scenes
                .OrderBy(frame => NightEvidence.Alone(frame.Description, atlas.State.Clock.HoursFromNoon(frame.Time)))
                .Take((scenes.Length + 2) / 3)
                .Select(frame => frame.Description)]
            : [.. atlas.References.Select(reference => reference.Day)];
        int step = (days.Length + MostTypicalFrames - 1) / MostTypicalFrames;
        return FrameDescription.Typical([.. days.Where((_, index) => index % step == 0)]);
    }

    private static void AskNeighbours(WindowFrame[] scenes)
    {
        for (int i = 1; i < scenes.Length; i++)
        {
            (WindowFrame before, WindowFrame frame) = (scenes[i - 1], scenes[i]);
            if (frame.Time is null)
            {
                (before.Suspicion, frame.Suspicion) = (before.Suspicion.Beside(frame.Suspicion), frame.Suspicion.Beside(before.Suspicion));
            }
            else if (i + 1 < scenes.Length && scenes[i + 1].Time - before.Time < ShortestNight && IsClearDay(before) && IsClearDay(scenes[i + 1]))
            {
                frame.Suspicion = frame.Suspicion.BetweenDays();
            }
        }
    }

    private static bool IsClearDay(WindowFrame frame) => frame.Suspicion.Hour <= 0 && !(frame.Suspicion with { Hour = 0 }).IsDoubtful;

    private static void MarkStills(WindowFrame[] scenes)
    {
        Dictionary<uint, int> seen = [];
        foreach (uint sum in scenes.SelectMany(frame => frame.Description.TileSums.Distinct()))
        {
            seen[sum] = seen.GetValueOrDefault(sum) + 1;
        }

        foreach (WindowFrame frame in scenes)
        {
            uint[] sums = Array.FindAll(frame.Description.TileSums, sum => sum != 0);
            frame.IsStill = sums.Count(sum => seen[sum] > 1) > StillTiles * sums.Length;
        }
    }
}

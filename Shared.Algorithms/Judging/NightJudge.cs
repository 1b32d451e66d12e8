using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Judging;

/// <param name="Evidence">For each frame.</param>
/// <param name="Warning">A sentence for the user, if the pictures contradict their times.</param>
internal sealed record Nights(NightEvidence[] Evidence, string? Warning);

/// <summary>
/// Finds the nights among frames from all over an archive. It starts from those that look most like a day by themselves, compares
/// all with them, learns the daily rhythm from the result, and takes the days that this shows for the next round. So nights may be
/// steady, bright and most of the archive. With nothing but lit nights to look at, it takes them for days.
/// </summary>
internal static class NightJudge
{
    /// <summary>The sun's elevation in degrees at which civil twilight ends, and those beyond which it is surely night and surely day.</summary>
    public const float Dusk = -6, SureNight = -9, SureDay = 3;

    private const int Rounds = 3;

    /// <summary>The first days are this share of the frames, or all within this many points of the best twentieth.</summary>
    private const float FirstShare = 0.1f, FirstMargin = 0.25f;

    /// <summary>Points of <see cref="NightEvidence.Darkness"/> below which a frame is a day, where no hour says otherwise.</summary>
    private const float NoDarkness = 0.7f;

    /// <summary>The <see cref="Sighting.ShadingDistance"/> and the <see cref="Descriptor.Likeness"/> of two frames that look the same.</summary>
    private const float SameShading = 0.12f, SameStructure = 0.6f;

    /// <summary>The likeness of one scene under other shadows, and the log ratio of medians that are about as dark.</summary>
    private const float SameScene = 0.4f, SameLevel = 0.3f;

    /// <summary>The frames that are asked whether they look the same. A median needs no more.</summary>
    private const int MostCompany = 128;

    /// <summary>Frames without a time. At one in five minutes, this many hold some daylight.</summary>
    private const int LongerThanANight = 256;

    /// <summary>The share of the frames of one kind that must contradict the sun, and their least number, before it is doubted.</summary>
    private const float ContradictingShare = 0.3f;
    private const int FewestContradicting = 3;

    private static readonly TimeSpan ShortestNight = TimeSpan.FromHours(2.5);

    /// <summary>How a frame looks by itself: little colour, lamps, a dark top in codes, warm light, glare, and no colour at all.</summary>
    private static readonly Cue Drab = new(30, 8, Points: 0.5f), Lamps = new(2, 14, Points: 0.5f), DarkTop = new(200, 60, Points: 1.5f),
        Warm = new(0.05f, 0.3f, Points: 0.5f), Glare = new(0, 0.7f), Grey = new(0, 1, Points: 2);

    /// <summary>Codes from the darkest parts to the brightest. Fog is bright, but no measure of a day.</summary>
    private static readonly Cue Foggy = new(80, 40, Points: 2);

    /// <summary>Without times, nights come in runs: a neighbour's points count, for a frame that has some of its own.</summary>
    private static readonly Cue NightBeside = new(2, 3, Points: 0.7f), Suspect = new(1, 1.5f);

    /// <param name="frames">In time order.</param>
    public static Nights Judge(IReadOnlyList<Sighting> frames)
    {
        int[] heard = [.. Enumerable.Range(0, frames.Count).Where(i => frames[i] is { IsOnBackdrop: false, Blank: null or { Reason: SkipReason.Night } })];
        var evidence = new NightEvidence[frames.Count];
        if (!Array.Exists(heard, i => frames[i].Blank is null))
        {
            return new(evidence, null);
        }

        Sighting[] scenes = Array.ConvertAll(heard, i => frames[i]);
        (NightEvidence[] byPictures, bool isUnrelated) = ByPictures(scenes);
        bool sunIsWrong = Contradicts(scenes.Where((_, i) => byPictures[i].IsNight), frame => frame.SunElevation > SureDay);
        bool sunIsOdd = Contradicts(scenes.Where((_, i) => !byPictures[i].IsDoubtful), frame => frame.SunElevation < SureNight);
        for (int i = 0; i < heard.Length; i++)
        {
            evidence[heard[i]] = byPictures[i] with { SunElevation = sunIsWrong ? null : scenes[i].SunElevation };
        }

        const string Check = "check --place, --time-zone and --clock-zone.";
        return new(
            evidence,
            sunIsWrong ? $"The pictures show night where the sun should be up, so nights are judged by the pictures; {Check}"
            : sunIsOdd ? $"Frames that look like day are skipped because the sun should be down; {Check}"
            : isUnrelated ? "Day and night in the pictures do not follow the frames' times, which may be misread; check them with `evenlight scan`."
            : null);
    }

    private static bool Contradicts(IEnumerable<Sighting> frames, Func<Sighting, bool> isAgainst) =>
        frames.Count(isAgainst) >= Math.Max(FewestContradicting, ContradictingShare * frames.Count());

    private static (NightEvidence[] Evidence, bool IsUnrelated) ByPictures(Sighting[] frames)
    {
        int[] timed = [.. Enumerable.Range(0, frames.Length).Where(i => frames[i].Time is not null)];
        DailyRhythm? rhythm = timed.Length > 1 ? new([.. timed.Select(i => frames[i].Time!.Value)]) : null;
        int[][] company = Company(frames);
        bool[] greyByDay = GreyByDay(frames);
        (NightEvidence[] evidence, bool isUnrelated, Sighting[] days) = ([], false, FirstDays(frames));
        for (int round = 0; round < Rounds; round++)
        {
            var look = new DayLook(days);
            NightEvidence[] own = [.. frames.Select((frame, i) => frame.Blank is not null ? default(NightEvidence) with { Dim = 2 * NightEvidence.Verdict }
                : greyByDay[i] ? look.Against(frame) with { Colourless = 0 }
                : look.Against(frame))];
            evidence = WithCompany(frames, own, company);
            if (rhythm is not null)
            {
                (float[] points, isUnrelated) = rhythm.Weigh(Array.ConvertAll(timed, i => own[i].Look));
                for (int n = 0; n < timed.Length; n++)
                {
                    evidence[timed[n]] = evidence[timed[n]] with { Hour = points[n] };
                }
            }

            ClearBetweenDays(frames, evidence);
            days = frames.Where((_, i) => IsClearDay(evidence[i])).ToArray() is [_, ..] clear ? clear : days;
        }

        return (evidence, isUnrelated);
    }

    private static bool IsClearDay(NightEvidence frame) => frame.Points < 0 || (frame.Hour <= 0 && frame.Darkness + frame.Company < NoDarkness);

    /// <summary>
    /// What lies between two days that are close in time is no night, however dark: it is another position, or a storm. Nor is a
    /// frame that looks like one of those, at about its time.
    /// </summary>
    private static void ClearBetweenDays(Sighting[] frames, NightEvidence[] evidence)
    {
        int[] days = [.. Enumerable.Range(0, frames.Length).Where(i => evidence[i] is { Hour: <= 0, Look: < NightEvidence.Doubt })];
        var isBetween = new bool[frames.Length];
        foreach ((int before, int after) in days.Zip(days.Skip(1)))
        {
            isBetween.AsSpan((before + 1)..after).Fill(frames[after].Time - frames[before].Time < ShortestNight);
        }

        Sighting[] darkDays = [.. frames.Where((_, i) => isBetween[i])];
        static bool IsLike(Sighting frame, Sighting day) => (frame.Time - day.Time)?.Duration() < ShortestNight / 2 && frame.Greyness <= day.Greyness
            && Math.Abs(Sighting.LogRatio(frame.Description.Tones.Median, day.Description.Tones.Median)) < SameLevel
            && frame.Descriptor.Likeness(day.Descriptor) > SameScene;
        for (int i = 0; i < frames.Length; i++)
        {
            if (isBetween[i] || (evidence[i].IsNight && Array.Exists(darkDays, day => IsLike(frames[i], day))))
            {
                evidence[i] = evidence[i] with { Hour = Math.Min(evidence[i].Hour, (NightEvidence.Doubt / 2) - evidence[i].Look - evidence[i].Company) };
            }
        }
    }

    private static Sighting[] FirstDays(Sighting[] frames)
    {
        static float Gloom(Sighting frame) => Drab.Of(frame.Lighting.Colourfulness) + Lamps.Of(frame.Lighting.Lamps) + DarkTop.Of(frame.Lighting.Top)
            + Warm.Of(frame.Lighting.Warmth) + Glare.Of(frame.Glare) + Grey.Of(frame.Greyness)
            + Foggy.Of(frame.Description.Tones.High - frame.Description.Tones.Low);

        Sighting[] scenes = Array.FindAll(frames, frame => frame.Blank is null);
        float[] glooms = Array.ConvertAll(scenes, Gloom);
        float most = Math.Max(Quantile.Of(glooms, FirstShare / 2) + FirstMargin, Quantile.Of(glooms, FirstShare));
        return Array.FindAll(scenes, frame => Gloom(frame) <= most);
    }

    /// <summary>For each frame, some that look the same, and itself.</summary>
    private static int[][] Company(Sighting[] frames)
    {
        int count = Math.Min(frames.Length, MostCompany);
        int[] asked = [.. Enumerable.Range(0, count).Select(i => i * frames.Length / count)];
        return [.. frames.Select((frame, i) => (int[])[i, .. Array.FindAll(asked, other => other != i
            && frame.ShadingDistance(frames[other]) < SameShading && frame.Descriptor.Likeness(frames[other].Descriptor) > SameStructure)])];
    }

    /// <summary>Lamps look the same every night, so frames that look the same share their points.</summary>
    private static NightEvidence[] WithCompany(Sighting[] frames, NightEvidence[] own, int[][] company)
    {
        float Usual(int[] alike) => -Quantile.Median(Array.ConvertAll(alike, other => -own[other].Look));

        float[] shared = [.. own.Select((frame, i) => Math.Max(frame.Look, Usual(company[i])))];
        float Beside(int i) => frames[i].Time is not null ? 0
            : Suspect.Of(shared[i]) * NightBeside.Of(Math.Max(i > 0 ? shared[i - 1] : 0, i + 1 < shared.Length ? shared[i + 1] : 0));
        return [.. own.Select((frame, i) => frame with { Company = shared[i] - frame.Look + Beside(i) })];
    }

    /// <summary>Marks the runs of grey frames without times that outlast any night: there a grey camera has replaced a colour one.</summary>
    private static bool[] GreyByDay(Sighting[] frames)
    {
        var marks = new bool[frames.Length];
        for (int start = 0, end = 0; start < frames.Length; start = ++end)
        {
            while (end < frames.Length && frames[end] is { Time: null } and ({ Greyness: > 0 } or { Blank: not null }))
            {
                end++;
            }

            marks.AsSpan(start..end).Fill(end - start >= LongerThanANight);
        }

        return marks;
    }
}

namespace Evenlight.Algorithms.Judging;

/// <summary>
/// Tells a lit subject before a black or white cloth, as in a studio or a growth chamber, from a night, a card or a whiteout. One frame
/// cannot show the difference, but an archive can: it has no other kind of day, and its subject is lit at noon too, or has no lamps in it.
/// </summary>
internal static class PlainBackdrops
{
    /// <summary>Of the picture: the backdrop at least, and the subject at least.</summary>
    private const float Backdrop = 0.4f, Subject = 0.01f;

    /// <summary>Of such frames. With more ordinary ones beside them, they are what they seem.</summary>
    private const float FewOthers = 0.2f;

    private const int FewestFrames = 3;

    /// <summary>Sets <see cref="Sighting.IsOnBackdrop"/>. Call it before frames are judged.</summary>
    public static void Mark(IReadOnlyList<Sighting> frames)
    {
        static bool IsPlain(Sighting frame) => frame.Description.Tones.NearMode >= Backdrop;
        static bool HasLamps(Sighting frame) => frame.Lighting.Lamps > 0 && frame.Description.Tones.Mode < byte.MaxValue / 2;

        // A card is the same picture every time.
        bool[] stills = StreamFaults.Stills(frames);
        Sighting[] staged = [.. frames.Where((frame, i) => IsPlain(frame) && !stills[i] && frame.Description.Tones.Lettering >= Subject)];
        int others = frames.Count(frame => !IsPlain(frame) && frame.Blank is null);
        if (staged.Length >= FewestFrames && others <= FewOthers * staged.Length && Array.Exists(staged, frame => frame.Blank is not null)
            && (Array.Exists(staged, frame => frame.Time?.Hour is >= 10 and < 14) || 2 * staged.Count(HasLamps) < staged.Length))
        {
            Array.ForEach(staged, frame => frame.IsOnBackdrop = true);
        }
    }
}

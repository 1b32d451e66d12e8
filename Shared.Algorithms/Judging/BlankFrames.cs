using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Judging;

/// <summary>A reason to skip a frame, and the evidence in words.</summary>
internal sealed record Rejection(string Reason, string Detail);

/// <summary>Judges the frames that show no scene, which needs no other frame to compare with.</summary>
internal static class BlankFrames
{
    /// <summary>Codes. Even a backlit day has a twentieth of its picture brighter than this.</summary>
    private const float DarkHighlights = 36;

    /// <summary>Codes. With the median and the sky below this, whatever is bright is a lamp.</summary>
    private const float DarkMedian = 16;

    /// <summary>Of the picture, and of its lowest third, so that a white sky alone is no whiteout.</summary>
    private const float MostlyClipped = 0.85f;

    /// <summary>A card's ground has one code and no noise over this much of it, which no sky has.</summary>
    private const float CardGround = 0.75f;

    /// <summary>Of the picture: what a few lines of writing or a logo cover.</summary>
    private const float CardDetail = 0.2f;

    /// <summary>Codes of colourfulness: colour bars have 160, and a vivid sunset 40.</summary>
    private const float TestPatternColour = 90;

    /// <summary>Of the picture: one small word.</summary>
    private const float LeastLettering = 0.0005f;

    /// <summary>Codes. Thick fog still darkens towards the ground and the corners by more.</summary>
    private const float NoRange = 8;

    private const float NoStructure = 0.005f;

    /// <summary>Codes. A decoder that lacks its key frame starts from this grey, and adds what changes from frame to frame.</summary>
    private const float MiddleGrey = 128, GreyDrift = 24, FaintDifferences = 45, FaintColour = 6;

    /// <summary>Of such a picture. Fog is as even, but has no specks that stand out.</summary>
    private const float UntouchedShare = 0.3f;

    public static Rejection? Judge(FrameDescription frame)
    {
        Tones tones = frame.Tones;
        bool dark = tones.High < DarkHighlights || (tones.Median < DarkMedian && frame.Lighting.Top < DarkHighlights);
        bool white = tones.Clipped >= MostlyClipped;
        bool plain = tones.NearMode >= CardGround && tones.Flat >= CardGround && frame.Structure <= CardDetail;

        if (Math.Abs(tones.Mode - MiddleGrey) <= GreyDrift && tones is { NearMode: >= UntouchedShare, Flat: >= UntouchedShare, Lettering: > 0 }
            && Math.Max(tones.High - tones.Mode, tones.Mode - tones.Low) <= FaintDifferences && frame.Lighting.Colourfulness <= FaintColour && !plain)
        {
            return new(SkipReason.Torn, "The picture is flat grey with specks, as from a video stream that was joined without its key frame.");
        }

        // Black and white are flat anyway, so there it takes writing on an otherwise perfect ground.
        bool written = tones.Lettering >= LeastLettering && tones.NearMode + (4 * tones.Lettering) >= 0.99f;
        if (plain && (written || !(dark || white)))
        {
            return new(SkipReason.Offline, $"An offline card: {tones.NearMode:P0} of the picture is one flat tone.");
        }

        if (tones.Flat >= CardGround && frame.Structure <= CardDetail && frame.Lighting.Colourfulness >= TestPatternColour)
        {
            return new(SkipReason.Offline, "An offline card: the picture is made of flat, pure colours.");
        }

        return dark ? new(SkipReason.Night, $"Night: half of the picture is no brighter than {tones.Median} of 255.")
            : white ? new(SkipReason.Whiteout, $"Overexposed: {tones.Clipped:P0} of the picture is white.")
            : frame.Structure < NoStructure && tones.High - tones.Low < NoRange
                ? new(SkipReason.Whiteout, "Nothing can be seen: the picture is one even tone.")
            : null;
    }
}

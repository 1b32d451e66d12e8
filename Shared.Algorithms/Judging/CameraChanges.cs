using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Judging;

/// <summary>What one frame says about the camera that took it.</summary>
/// <param name="Encoder">A hash of the settings that it was compressed with.</param>
/// <param name="Level">See <see cref="FrameLevel"/>.</param>
/// <param name="Day">Absent if the frame has no time.</param>
internal sealed record CameraSample(int Width, int Height, long Encoder, Vector3 Level, float Sharpness, float Noise, DateTime? Day = null);

/// <param name="Index">Of the new camera's first frame.</param>
/// <param name="Detail">What changed, in words.</param>
internal sealed record CameraChange(int Index, string Detail);

/// <summary>
/// Finds where a view's camera was replaced. A lasting new resolution is enough. Otherwise two of sharpness, colour
/// and the encoder's settings must change from one frame to the next and stay so: snow and seasons change mainly
/// colour, a lens mists over by degrees, and a new quality setting changes only the encoder. A new camera with the
/// old one's resolution, sharpness and encoder is not found.
/// </summary>
internal static class CameraChanges
{
    /// <summary>The frames to either side that a decision looks at.</summary>
    public const int Context = 48;

    /// <summary>The fewest frames that a camera must have taken, and those nearest a step, which show whether it is abrupt.</summary>
    private const int Nearest = 8;

    /// <summary>The share of frames that must lie on their own side of a step; the rest may be dusk, rain or strays.</summary>
    private const float Steady = 0.85f;

    /// <summary>The share of a step that must show between the nearest frames; a steady drift shows a sixth.</summary>
    private const float Abrupt = 0.6f;

    /// <summary>In log units: twice what the sun's coming out does to the measure of sharpness.</summary>
    private const float SharpnessStep = 0.06f;

    /// <summary>In log units: twice what snow does to it, by changing which edges there are.</summary>
    private const float SharpnessStepInSnow = 0.12f;

    /// <summary>In log units: snow and fog make a picture brighter, or its flat parts smoother, by at least this much.</summary>
    private const float Whitening = 0.15f, Smoothing = 0.6f;

    /// <summary>In log units of chromaticity: about the smallest cast that shows.</summary>
    private const float ColourStep = 0.03f;

    /// <summary>In log units. Noise follows the weather too much to show a new camera, and is only mentioned.</summary>
    private const float NoiseStep = 0.3f;

    /// <param name="frames">Consecutive usable frames of one view, in time order.</param>
    public static List<CameraChange> Find(IReadOnlyList<CameraSample> frames)
    {
        Measures[] all = [.. frames.Select(Measures.Of)];
        List<CameraChange> changes = [];
        int start = 0;
        foreach (int end in Resizes(all).Append(all.Length))
        {
            for (int at = start + Nearest; at <= end - Nearest; at++)
            {
                if (IsStep(all[Math.Max(start, at - Context)..at], all[at..Math.Min(end, at + Context)]) && !MayBeWeather(all[start..at], all[at..end]))
                {
                    at = Locate(all, start, at, end);
                    changes.Add(Describe(all, start, at, end));
                    (start, at) = (at, at + Nearest - 1);
                }
            }

            if (end < all.Length)
            {
                changes.Add(Describe(all, start, end, all.Length));
            }

            start = end;
        }

        return changes;
    }

    private static IEnumerable<int> Resizes(Measures[] all)
    {
        (int, int)? current = null;
        for (int at = 0; at + Nearest <= all.Length; at++)
        {
            (int, int) size = all[at].Size;
            if (size != current && size == all[at + 1].Size && Share(all[at..(at + Nearest)], frame => frame.Size == size) >= Steady)
            {
                if (current is not null)
                {
                    yield return at;
                }

                current = size;
            }
        }
    }

    private static bool IsStep(Measures[] before, Measures[] after)
    {
        bool sharpness = Steps(before, after, frame => frame.Sharpness, SharpnessStep) && !Drifts(before, after)
            && (!(CouldBeSnow(before, after) || CouldBeSnow(after, before)) || Steps(before, after, frame => frame.Sharpness, SharpnessStepInSnow));
        bool encoder = Usual(before, frame => frame.Encoder) is var old && Usual(after, frame => frame.Encoder) is var next
            && old != next && Parts(before, after, frame => frame.Encoder == old, frame => frame.Encoder == next);
        if (!sharpness && !encoder)
        {
            return false;
        }

        Vector2 shift = Colour(after) - Colour(before);
        if (shift.Length() < ColourStep)
        {
            return sharpness && encoder;
        }

        // Daylight scatters the colour of single frames widely, so it must part them cleanly only where it is the main witness.
        return sharpness || Steps(before, after, frame => Vector2.Dot(frame.Colour, shift) / shift.Length(), ColourStep);
    }

    /// <summary>
    /// A storm, with rain on the lens, softens and tints a whole day. So where the encoder is the same, the sharpness must hold on the
    /// days beyond the two that meet at the step, and a step between two days that stand alone proves nothing.
    /// </summary>
    private static bool MayBeWeather(Measures[] before, Measures[] after)
    {
        Measures[] nearBefore = before[Math.Max(before.Length - Context, 0)..], nearAfter = after[..Math.Min(Context, after.Length)];
        if (Usual(nearBefore, frame => frame.Encoder) != Usual(nearAfter, frame => frame.Encoder) || before[^1].Day is null)
        {
            return false;
        }

        // A step passes the test a frame or two to either side of its place.
        (DateTime? last, DateTime? first) = (before[^(Nearest / 2)].Day, after[(Nearest / 2) - 1].Day);
        (float from, float to) = (Median(nearBefore, frame => frame.Sharpness), Median(nearAfter, frame => frame.Sharpness));
        bool IsUnproven(IEnumerable<Measures> otherDays, int frames, float own, float other) => otherDays.Take(Context).ToArray() is [_, ..] beyond
            ? Median(beyond, frame => frame.Sharpness) is var sharpness && MathF.Abs(sharpness - other) < MathF.Abs(sharpness - own)
            : last != first && frames < Context;

        return IsUnproven(Enumerable.Reverse(before).Where(frame => frame.Day < last), before.Length, from, to)
            || IsUnproven(after.Where(frame => frame.Day > first), after.Length, to, from);
    }

    /// <summary>Whether the colour moves all through the frames as fast as it does at the step, as when plants grow.</summary>
    private static bool Drifts(Measures[] before, Measures[] after)
    {
        const int Half = Nearest / 2;
        (Vector2 early, Vector2 old, Vector2 next, Vector2 late) = (Colour(before[^Nearest..^Half]), Colour(before[^Half..]), Colour(after[..Half]), Colour(after[Half..Nearest]));
        Vector2 step = next - old;
        return step.Length() > ColourStep / 2 && Math.Min(Vector2.Dot(old - early, step), Vector2.Dot(late - next, step)) > Abrupt * step.LengthSquared();
    }

    private static bool CouldBeSnow(Measures[] bare, Measures[] white)
    {
        float Rise(Func<Measures, float> measure) => Median(white, measure) - Median(bare, measure);
        return Rise(frame => frame.Colour.X) < ColourStep && (Rise(frame => frame.Brightness) > Whitening || Rise(frame => frame.Noise) < -Smoothing);
    }

    /// <summary>Whether a measure's median moves by at least so much, mostly at once, with few frames across the middle.</summary>
    private static bool Steps(Measures[] before, Measures[] after, Func<Measures, float> measure, float least)
    {
        float from = Median(before, measure), to = Median(after, measure), sign = MathF.Sign(to - from), middle = (from + to) / 2;
        return sign * (to - from) >= least
            && sign * (Median(after[..Nearest], measure) - Median(before[^Nearest..], measure)) >= Abrupt * sign * (to - from)
            && Parts(before, after, frame => sign * (measure(frame) - middle) < 0, frame => sign * (measure(frame) - middle) > 0);
    }

    private static bool Parts(Measures[] before, Measures[] after, Func<Measures, bool> isOld, Func<Measures, bool> isNew) =>
        Share(before[^Nearest..], isOld) >= Steady && Share(after[..Nearest], isNew) >= Steady
        && Share(before, isOld) >= Steady && Share(after, isNew) >= Steady;

    /// <summary>A step passes the test a frame or two early; it lies where the fewest frames are nearer the other camera.</summary>
    private static int Locate(Measures[] all, int start, int early, int end)
    {
        Measures[] before = all[Math.Max(start, early - Context)..early], after = all[early..Math.Min(end, early + Context)];
        Func<Measures, float> DistanceTo(Measures[] camera)
        {
            float sharpness = Median(camera, frame => frame.Sharpness);
            Vector2 colour = Colour(camera);
            long encoder = Usual(camera, frame => frame.Encoder);
            return frame => MathF.Abs(frame.Sharpness - sharpness) + Vector2.Distance(frame.Colour, colour) + (frame.Encoder == encoder ? 0 : 1);
        }

        Func<Measures, float> toOld = DistanceTo(before), toNew = DistanceTo(after);
        return early + Enumerable.Range(0, Nearest / 2).MinBy(late => after[..late].Sum(frame => toOld(frame) - toNew(frame)));
    }

    private static CameraChange Describe(Measures[] all, int start, int at, int end)
    {
        Measures[] before = all[Math.Max(start, at - Context)..at], after = all[at..Math.Min(end, at + Context)];
        List<string> words = [];
        void Mention(Func<Measures, float> measure, float least, string more, string less)
        {
            float step = Median(after, measure) - Median(before, measure);
            if (MathF.Abs(step) >= least)
            {
                words.Add(step > 0 ? more : less);
            }
        }

        (int Width, int Height) old = Usual(before, frame => frame.Size), next = all[at].Size;
        if (old != next)
        {
            words.Add($"{next.Width}×{next.Height} instead of {old.Width}×{old.Height}");
        }
        else
        {
            // Both are measured in pixels, so they cannot be compared across resolutions.
            Mention(frame => frame.Sharpness, SharpnessStep, "sharper", "softer");
            Mention(frame => frame.Noise, NoiseStep, "noisier", "less noisy");
        }

        Mention(frame => frame.Colour.X, ColourStep / MathF.Sqrt(2), "warmer", "cooler");
        Mention(frame => frame.Colour.Y, ColourStep / MathF.Sqrt(2), "greener", "less green");
        if (Usual(before, frame => frame.Encoder) != Usual(after, frame => frame.Encoder))
        {
            words.Add("compressed differently");
        }

        return new(at, string.Join(", ", words));
    }

    private static Vector2 Colour(Measures[] frames) => new(Median(frames, frame => frame.Colour.X), Median(frames, frame => frame.Colour.Y));

    private static float Median(Measures[] frames, Func<Measures, float> measure) => Quantile.Median(frames.Select(measure).ToArray());

    private static float Share(Measures[] frames, Func<Measures, bool> test) => (float)frames.Count(test) / frames.Length;

    private static T Usual<T>(Measures[] frames, Func<Measures, T> trait)
        where T : notnull => frames.CountBy(trait).MaxBy(entry => entry.Value).Key;

    /// <param name="Colour">Log red less log blue, and log green less the mean of those two; exposure changes neither.</param>
    private sealed record Measures((int Width, int Height) Size, long Encoder, float Brightness, Vector2 Colour, float Sharpness, float Noise, DateTime? Day)
    {
        public static Measures Of(CameraSample frame)
        {
            (float red, float green, float blue) = (frame.Level[0], frame.Level[1], frame.Level[2]);
            static float Log(float value) => MathF.Log(MathF.Max(value, 1e-6f));
            return new(
                (frame.Width, frame.Height),
                frame.Encoder,
                (red + green + blue) / 3,
                new(red - blue, green - ((red + blue) / 2)),
                Log(frame.Sharpness),
                Log(frame.Noise),
                frame.Day);
        }
    }
}

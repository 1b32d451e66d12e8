using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The look of a camera's good frames, as a change of its reflectance, which has the look of its dullest light. The brightness b gets
/// a lift that is piecewise linear in b, and the colour c becomes c + (saturation − 1)(c − centre) + cast.
/// </summary>
/// <param name="Knots">The log brightness of the reflectance's dark, middle and bright ground.</param>
/// <param name="Lifts">In log light, at each of them.</param>
/// <param name="Centre">The warmth and tint of the reflectance's typical ground.</param>
/// <param name="Sky">The log brightness of a good frame's sky, if there is a sky.</param>
internal sealed record Aim(Vector3 Knots, Vector3 Lifts, Vector2 Centre, float Saturation, Vector2 Cast, float? Sky)
{
    /// <summary>The share of the way to <see cref="Sky"/> that a darker sky is brought. The rest is left to the weather.</summary>
    public const float SkySteadying = 0.55f;

    /// <summary>
    /// The quantile of the sample that counts as good. A third of a sample is chosen for having no shadows, and so is dull; its second
    /// or third brightest frame is a sunny one in most subsequences, which keeps their looks alike.
    /// </summary>
    private const float Good = 0.9f;

    /// <summary>The quantiles of a picture's cells that stand for its dark and its bright ground.</summary>
    private const float Dark = 0.03f, Bright = 0.95f;

    /// <summary>The slopes between which the curve is held, in log light. A steeper one would show the codec's blocks.</summary>
    private const float Flattest = 0.85f, Steepest = 1.3f;

    /// <summary>In log warmth: the most that is taken off a blue cast.</summary>
    private const float WarmestUnderBlue = 0.5f;

    private const float LargestSaturation = 1.1f;

    /// <summary>In log light. A picture whose tones span less is blank.</summary>
    private const float LeastSpan = 0.1f;

    /// <summary>In warmth and tint: as far as sunshine moves the colour from that of a dull day.</summary>
    private static readonly Vector2 CoolestCast = new(-0.2f, -0.08f), WarmestCast = new(0.25f, 0.08f);

    /// <summary>By the warmth of a reflectance: how surely the camera has a blue cast. Its good frames are then the least blue ones.</summary>
    private static readonly Cue Blue = new(-0.4f, -0.7f);

    /// <summary>Changes nothing.</summary>
    public static Aim None { get; } = new(new(-3, -2, -1), default, default, 1, default, null);

    /// <param name="scene">The reflectance, on the grid of the frames.</param>
    public static Aim Of(IReadOnlyList<SampleCells> frames, Scenery scene)
    {
        Plane allGround = scene.Sky.Map(sky => 1 - sky);
        Look own = Look.Of(new(scene.Logs, allGround, allGround), scene);
        Look[] looks = [.. frames.Select(frame => Look.Of(frame, scene)).OrderByDescending(look => look.Tones.Y + look.Tones.Z)];
        Look[] brightest = looks[..((looks.Length + 2) / 3)];
        float Upper(Func<Look, float> measure) => Quantile.Of([.. looks.Select(measure)], Good);
        float OfBrightest(Func<Look, float> measure) => Quantile.Median([.. brightest.Select(measure)]);

        float below = MathF.Max(own.Tones.Y - own.Tones.X, LeastSpan), above = MathF.Max(own.Tones.Z - own.Tones.Y, LeastSpan);
        float middle = MathF.Max(Upper(look => look.Tones.Y), own.Tones.Y), lift = middle - own.Tones.Y;
        float upperSlope = Math.Clamp((Upper(look => look.Tones.Z) - middle) / above, Flattest, Steepest);
        float lowerSlope = Math.Clamp(Upper(look => look.Clarity), 1, Steepest);
        Vector2 cast = Vector2.Clamp(new(OfBrightest(look => look.Excess.Y), OfBrightest(look => look.Excess.Z)), CoolestCast, WarmestCast);
        float[] skies = [.. looks.Select(look => look.Sky).OfType<float>()];
        return new(
            new(own.Tones.Y - below, own.Tones.Y, own.Tones.Y + above),
            new(lift - ((lowerSlope - 1) * below), lift, lift + ((upperSlope - 1) * above)),
            own.Centre,
            Math.Clamp(OfBrightest(look => look.Colourfulness) / MathF.Max(own.Colourfulness, 1e-3f), 1, LargestSaturation),
            cast with { X = float.Lerp(cast.X, Math.Clamp(Upper(look => look.Excess.Y), cast.X, WarmestUnderBlue), Blue.Of(own.Centre.X)) },
            skies.Length == 0 ? null : Quantile.Of(skies, Good));
    }

    public static Aim Read(BinaryReader reader)
    {
        float Next() => reader.ReadSingle();
        return new(
            new(Next(), Next(), Next()), new(Next(), Next(), Next()), new(Next(), Next()), Next(), new(Next(), Next()),
            Next() is var sky && float.IsNaN(sky) ? null : sky);
    }

    /// <summary>Its twelve numbers as 32-bit floats, with NaN for no sky.</summary>
    public void Write(BinaryWriter writer) =>
        Array.ForEach([Knots.X, Knots.Y, Knots.Z, Lifts.X, Lifts.Y, Lifts.Z, Centre.X, Centre.Y, Saturation, Cast.X, Cast.Y, Sky ?? float.NaN], writer.Write);

    /// <summary>Gives this look to a picture that is lit like the reflectance.</summary>
    [MethodImpl(Kernel)]
    public Opponent Apply(Opponent picture, Workspace workspace)
    {
        Opponent aimed = Opponent.From(_ => workspace.PlaneLike(picture.Brightness));
        (Vector3 knots, Vector3 lifts, Vector<float> saturation, Vector2 shift) = (Knots, Lifts, All(Saturation), Cast - ((Saturation - 1) * Centre));
        for (int i = 0; i < aimed.Brightness.Area; i += Count)
        {
            Vector<float> own = picture.Brightness.At(i);
            aimed.Brightness.Put(i, own + All(lifts.Y) + (Ramp(own, knots.Y, knots.X) * (lifts.X - lifts.Y)) + (Ramp(own, knots.Y, knots.Z) * (lifts.Z - lifts.Y)));
            aimed.Warmth.Put(i, MulAdd(picture.Warmth.At(i), saturation, All(shift.X)));
            aimed.Tint.Put(i, MulAdd(picture.Tint.At(i), saturation, All(shift.Y)));
        }

        return aimed;
    }

    /// <summary>What the aim needs to know of one picture.</summary>
    private sealed record Look(Vector3 Tones, Vector2 Centre, float Colourfulness, float Clarity, Vector3 Excess, float? Sky)
    {
        private const int ProbeCells = 3000;

        public static Look Of(SampleCells frame, Scenery scene)
        {
            using var workspace = new Workspace();
            Plane sky = workspace.PlaneOf(frame.Seen, i => frame.Seen.At(i) * scene.Sky.At(i)), ground = workspace.PlaneOf(sky, i => frame.Seen.At(i) - sky.At(i));
            Vector3[] cells = Probe.Of(frame.Logs, null, ground, ProbeCells);
            float[] tones = Array.ConvertAll(cells, cell => cell.X), skyTones = Probe.Of(frame.Logs.Brightness, sky, SampleCells.ProbeCells);
            Vector3 middle = ColourVectors.Median(cells);

            // A step of tint is about twice as visible as one of warmth.
            float spread = cells.Sum(cell => ((cell - middle) * new Vector3(0, 1, 2)).LengthSquared()) / Math.Max(cells.Length, 1);
            return new(
                new(Quantile.Of(tones, Dark), middle.X, Quantile.Of(tones, Bright)), new(middle.Y, middle.Z), MathF.Sqrt(spread),
                (frame with { Seen = ground }).Clarity(scene.Logs.Brightness), Exposure.Excess(frame.Logs, scene.Logs, ground),
                skyTones.Length == 0 ? null : Quantile.Median(skyTones));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// The look of a camera's good frames, as a change of its reflectance, which has the look of its dullest light. The brightness b gets
/// a lift that is piecewise linear in b, the colour c becomes c + (saturation − 1)(c − centre), and each place gets what it still lacks.
/// </summary>
/// <param name="Knots">The log brightness of the reflectance's dark, middle and bright ground.</param>
/// <param name="Lifts">In log light, at each of them.</param>
/// <param name="Centre">The warmth and tint of the reflectance's typical ground.</param>
/// <param name="Clarity">The <see cref="SampleCells.Clarity"/> of a good frame.</param>
/// <param name="Sky">The log brightness of a good frame's sky, if there is a sky.</param>
internal sealed record Aim(Vector3 Knots, Vector3 Lifts, Vector2 Centre, float Saturation, float Clarity, float? Sky)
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

    /// <summary>Of the usual contrast. A frame with less may be bright with fog or glare, and is no good one.</summary>
    private const float Hazy = 0.85f;

    /// <summary>Of the ground. Nor is a frame good in which so much more is blown than usual.</summary>
    private const float Overexposed = 0.04f;

    private const float LargestSaturation = 1.05f;

    /// <summary>In log light. A picture whose tones span less is blank.</summary>
    private const float LeastSpan = 0.1f;

    /// <summary>In log light: pixel value 170, and the most that a grey scene is lifted whose bright ground stays below that. A camera exposes snow so.</summary>
    private const float DimWhite = -0.9f, DimLift = 0.6f;

    /// <summary>How surely it is such a scene: by the colour of its typical ground, by how much brighter its bright ground is, and by its brightness.</summary>
    private static readonly Cue Grey = new(0.9f, 0.6f), Pale = new(0.8f, 0.6f), Lit = new(-3.6f, -3);

    /// <summary>By the warmth of a reflectance: how far it is kept from being made cooler, which would turn grey blue.</summary>
    private static readonly Cue Neutral = new(0.3f, 0.1f);

    /// <summary>By the warmth of a reflectance: how surely the camera has a blue cast. Its good frames are then the least blue ones.</summary>
    private static readonly Cue Blue = new(-0.4f, -0.7f);

    /// <summary>Changes nothing.</summary>
    public static Aim None { get; } = new(new(-3, -2, -1), default, default, 1, 1, null);

    /// <summary>Log gains on the grid of <see cref="GoodPlaces"/>, if any.</summary>
    public Opponent? Places { get; init; }

    /// <param name="scene">The reflectance, on <paramref name="grid"/> like the frames.</param>
    public static Aim Of(IReadOnlyList<SampleCells> frames, Scenery scene, Grid grid)
    {
        Plane allGround = scene.Sky.Map(sky => 1 - sky);
        Look own = Look.Of(new(scene.Logs, allGround, allGround), scene);
        (SampleCells Frame, Look Look)[] sound = Sound([.. frames.Select(frame => (frame, Look.Of(frame, scene)))]);
        Look[] looks = Array.ConvertAll(sound, pair => pair.Look);
        Look[] best = [.. looks.OrderByDescending(look => look.Tones.Y + look.Tones.Z).Take((looks.Length + 2) / 3)];
        float Upper(Func<Look, float> measure) => Quantile.Of([.. looks.Select(measure)], Good);
        float OfBest(Func<Look, float> measure) => Quantile.Median([.. best.Select(measure)]);

        float below = MathF.Max(own.Tones.Y - own.Tones.X, LeastSpan), above = MathF.Max(own.Tones.Z - own.Tones.Y, LeastSpan);
        float middle = MathF.Max(Upper(look => look.Tones.Y), own.Tones.Y), lift = middle - own.Tones.Y;
        float upperSlope = Math.Clamp((Upper(look => look.Tones.Z) - middle) / above, Flattest, Steepest);
        float clarity = Math.Clamp(Upper(look => look.Clarity), 1, Steepest);
        float[] skies = [.. looks.Select(look => look.Sky).OfType<float>()];
        var curve = new Aim(
            new(own.Tones.Y - below, own.Tones.Y, own.Tones.Y + above),
            new(lift - ((clarity - 1) * below), lift, lift + ((upperSlope - 1) * above)),
            own.Centre,
            Math.Clamp(OfBest(look => look.Colourfulness) / MathF.Max(own.Colourfulness, 1e-3f), 1, LargestSaturation),
            clarity,
            skies.Length == 0 ? null : Quantile.Of(skies, Good));

        using var workspace = new Workspace();
        Opponent places = GoodPlaces.Lack(curve.Apply(scene.Logs, grid, workspace), Array.ConvertAll(sound, pair => pair.Frame), scene.Sky);
        float cast = Quantile.Median(places.Warmth.Pixels.ToArray());
        float warmer = MathF.Max(
            Neutral.Of(own.Centre.X) * -cast, Blue.Of(own.Centre.X) * (MathF.Min(Upper(look => look.Excess.Y), WarmestUnderBlue) - cast));
        float snowy = Grey.Of(MathF.Abs(own.Centre.X) + (2 * MathF.Abs(own.Centre.Y))) * Pale.Of(above) * Lit.Of(own.Tones.Y);
        return curve with
        {
            Lifts = curve.Lifts + new Vector3(snowy * Math.Clamp(DimWhite - curve.Knots.Z - curve.Lifts.Z, 0, DimLift)),
            Places = places with { Warmth = places.Warmth.Map(warmth => warmth + MathF.Max(warmer, 0)) },
        };
    }

    /// <summary>Without its places.</summary>
    public static Aim Read(BinaryReader reader)
    {
        float Next() => reader.ReadSingle();
        return new(
            new(Next(), Next(), Next()), new(Next(), Next(), Next()), new(Next(), Next()), Next(), Next(), Next() is var sky && float.IsNaN(sky) ? null : sky);
    }

    /// <summary>Its eleven numbers as 32-bit floats, with NaN for no sky.</summary>
    public void Write(BinaryWriter writer) =>
        Array.ForEach([Knots.X, Knots.Y, Knots.Z, Lifts.X, Lifts.Y, Lifts.Z, Centre.X, Centre.Y, Saturation, Clarity, Sky ?? float.NaN], writer.Write);

    /// <summary>Gives this look to a picture on <paramref name="grid"/> that is lit like the reflectance.</summary>
    [MethodImpl(Kernel)]
    public Opponent Apply(Opponent picture, Grid grid, Workspace workspace)
    {
        Grid blocks = grid.Blocks(GoodPlaces.GridOf(Grid.For(grid.CanvasWidth, grid.CanvasHeight).Coarser));
        Opponent aimed = Opponent.From(axis => Places is null ? workspace.Filled(picture.Tint, 0) : Enlarger.Enlarge(blocks, Places[axis], workspace));
        (Vector3 knots, Vector3 lifts, Vector<float> saturation, Vector2 shift) = (Knots, Lifts, All(Saturation), (1 - Saturation) * Centre);
        for (int i = 0; i < aimed.Brightness.Area; i += Count)
        {
            Vector<float> own = picture.Brightness.At(i);
            Vector<float> lift = All(lifts.Y) + (Ramp(own, knots.Y, knots.X) * (lifts.X - lifts.Y)) + (Ramp(own, knots.Y, knots.Z) * (lifts.Z - lifts.Y));
            aimed.Brightness.Put(i, own + lift + aimed.Brightness.At(i));
            aimed.Warmth.Put(i, MulAdd(picture.Warmth.At(i), saturation, All(shift.X)) + aimed.Warmth.At(i));
            aimed.Tint.Put(i, MulAdd(picture.Tint.At(i), saturation, All(shift.Y)) + aimed.Tint.At(i));
        }

        return aimed;
    }

    /// <summary>The frames that are neither hazier nor more overexposed than is usual for the camera, or all if there are none.</summary>
    private static (SampleCells Frame, Look Look)[] Sound((SampleCells Frame, Look Look)[] all)
    {
        float hazy = MathF.Min(Quantile.Median([.. all.Select(pair => pair.Look.Clarity)]), 1) * Hazy;
        float blown = Quantile.Median([.. all.Select(pair => pair.Look.Blown)]) + Overexposed;
        return Array.FindAll(all, pair => pair.Look.Clarity >= hazy && pair.Look.Blown <= blown) is [_, ..] sound ? sound : all;
    }

    /// <summary>What the aim needs to know of one picture.</summary>
    private sealed record Look(Vector3 Tones, Vector2 Centre, float Colourfulness, float Clarity, float Blown, Vector3 Excess, float? Sky)
    {
        private const int ProbeCells = 3000;

        /// <summary>In log light: pixel value 244.</summary>
        private const float White = -0.1f;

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
                (frame with { Seen = ground }).Clarity(scene.Logs.Brightness), tones.Count(tone => tone > White) / MathF.Max(tones.Length, 1),
                Exposure.Excess(frame.Logs, scene.Logs, ground),
                skyTones.Length == 0 ? null : Quantile.Median(skyTones));
        }
    }
}

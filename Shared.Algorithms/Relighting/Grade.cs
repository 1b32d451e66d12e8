using System.Numerics;
using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms;

/// <summary>A frame's exposure and colour, and the curves that take them out. They are the same everywhere in the picture.</summary>
/// <param name="Excess">The log brightness, warmth and tint that the frame's ground has beyond the reflectance's.</param>
/// <param name="Curves">For red, green and blue.</param>
internal sealed record Grade(Vector3 Excess, ToneCurve[] Curves)
{
    private const int ProbeCells = 3000;

    /// <summary>The share of the ground that may be darker than the level: shadows only ever darken.</summary>
    private const float LevelShare = 0.6f;

    /// <summary>In log light. A cell this near the level shows the colour of the main light.</summary>
    private const float SameLight = 0.5f;

    /// <summary>In log light. A cell that is greener in either picture may be a plant, whose colour is the season's.</summary>
    private const float LeastGreen = 0.08f;

    /// <summary>The share of the ground that must be neither plant nor shadow for its word on the light's colour to count in full.</summary>
    private const float AmpleWitnesses = 0.125f;

    /// <summary>With no such ground, the share of the change in warmth that is taken for light.</summary>
    private const float UnwitnessedWarmth = 0.3f;

    /// <summary>In log light: as far as daylight and white balance move the tint.</summary>
    private const float LargestTint = 0.08f;

    /// <summary>In log light. A frame that is further from the reflectance shows little but noise.</summary>
    private const float LargestExcess = 3;

    /// <summary>The share of a colour that only the ground shows which the curves take out. More would tint clouds and fog.</summary>
    private const float GroundColour = 0.3f;

    /// <summary>The warmest share of a sky. Warming a blue sky by more than these parts need would turn its clouds pink.</summary>
    private const float Clouds = 0.15f;

    /// <summary>In log light, beyond the sky's. More would darken the red of a blue sky and not its blue, and make it garish.</summary>
    private const float LargestDimming = 0.3f;

    /// <summary>In codes above the ground: from the first on a sky can be graded apart from it, and fully from the second.</summary>
    private const float DimSky = 10, BrightSky = 50;

    /// <summary>The shares of the ground and of the sky that lie below the two ends of the curve's bend.</summary>
    private const float BrighterGround = 0.9f, DarkerSky = 0.05f;

    /// <param name="ground">1 where the frame shows the ground.</param>
    /// <param name="sky">1 where it shows the sky.</param>
    [MethodImpl(Lanes.Kernel)]
    public static Grade Fit(Opponent frame, Opponent reflectance, Plane ground, Plane sky)
    {
        Vector3[] own = Probe.Of(frame, null, ground, ProbeCells), ownSky = Probe.Of(frame, null, sky, ProbeCells / 3);
        Vector3 onGround = GroundExcess(own, Probe.Of(reflectance, null, ground, ProbeCells));
        if (ownSky.Length == 0)
        {
            return new(onGround, [.. Enumerable.Range(0, 3).Select(c => ToneCurve.For(Opponent.ToRgb(onGround)[c]))]);
        }

        // A sky is partly weather, so it only ever holds the ground's correction back. What both share is the camera's doing.
        Vector3[] skyDifferences = Probe.Of(frame, reflectance, sky, ProbeCells / 3);
        Vector3 inSky = ColourVectors.Median(skyDifferences) with
        {
            Y = Quantile.Of(Array.ConvertAll(skyDifferences, cell => cell.Y), onGround.Y < 0 ? 1 - Clouds : 0.5f),
        };
        Vector3 shared = Vector3.Clamp(inSky, Vector3.Min(onGround, default), Vector3.Max(onGround, default));
        Vector3 excess = Vector3.Lerp(shared, onGround, GroundColour) with { X = MathF.Min(onGround.X, shared.X + LargestDimming) };
        float skyCode = Code(ownSky, DarkerSky), skyShare = Math.Clamp((skyCode - Code(own, 0.5f) - DimSky) / (BrightSky - DimSky), 0, 1);
        Vector3 colour = Opponent.ToRgb(excess with { X = 0 });
        return new(excess, ToneCurve.UnderSky(colour, (Code(own, BrighterGround), excess.X), (skyCode, shared.X), skyShare));
    }

    /// <summary>A picture on a grid as it is after the curves.</summary>
    [MethodImpl(Lanes.Kernel)]
    public Opponent Apply(Opponent picture, Workspace workspace) => Opponent.Take(LogImage.From(c =>
    {
        Plane channel = picture.Channel(c, workspace);
        PowerCode.FromLog(channel);
        Curves[c].Apply(channel.Data, channel.Area);
        PowerCode.ToLog(channel);
        return channel;
    }));

    [MethodImpl(Lanes.Kernel)]
    private static Vector3 GroundExcess(Vector3[] own, Vector3[] usual)
    {
        Vector3[] differences = [.. own.Zip(usual, (first, second) => first - second)];
        float level = Quantile.Of(Array.ConvertAll(differences, cell => cell.X), LevelShare);
        Vector3[] witnesses = [.. differences.Where((cell, i) => MathF.Abs(cell.X - level) < SameLight && !IsGreen(own[i]) && !IsGreen(usual[i]))];
        float sureness = MathF.Min(witnesses.Length / (AmpleWitnesses * Math.Max(own.Length, 1)), 1);
        Vector3 colour = ColourVectors.Median(witnesses);
        return new(
            Math.Clamp(level, -LargestExcess, LargestExcess),
            float.Lerp(UnwitnessedWarmth * ColourVectors.Median(differences).Y, colour.Y, sureness),
            sureness * Math.Clamp(colour.Z, -LargestTint, LargestTint));
    }

    /// <summary>Yellow and orange, which low sun gives to walls, have a high tint too.</summary>
    private static bool IsGreen(Vector3 cell) => cell.Z - (MathF.Max(cell.Y, 0) / 2) > LeastGreen;

    /// <summary>The code that the given share of the cells stay below.</summary>
    private static float Code(Vector3[] cells, float share) => PowerCode.FromLog(new Vector<float>(Quantile.Of(Array.ConvertAll(cells, cell => cell.X), share)))[0];
}

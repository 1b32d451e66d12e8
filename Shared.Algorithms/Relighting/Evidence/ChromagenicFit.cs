using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// A frame and its reflectance are one scene under two lights, which is the pair that chromagenic detection needs (Fredembach 2006,
/// chapter 4): within one light k, frame = Mₖ · reflectance in linear RGB. Three such maps are fitted, for shade, the main light and
/// the brightest light, and a cell is explained by the mixture of two neighbouring maps that gives it its brightness.
/// </summary>
/// <param name="maps">From the darkest to the brightest. Each takes a row vector.</param>
internal sealed class ChromagenicFit(Matrix4x4[] maps)
{
    private const int ProbeCells = 2400, Rounds = 2;

    /// <summary>The share of the cells that are darker than the first guess of the brightest light.</summary>
    private const float Brightest = 0.93f;

    /// <summary>The weight that holds a map to one gain for each channel, for each cell and in all. A grey scene cannot show more.</summary>
    private const float Ridge = 0.02f, LeastRidge = 2;

    /// <summary>In log light: the error at which a cell counts half in the fit.</summary>
    private const float Scale = 0.2f;

    /// <summary>In log light: how far the colour of a cell's light may go beyond that of its mixture.</summary>
    private const float WarmthLeeway = 0.35f, TintLeeway = 0.12f;

    /// <summary>In log colour: the errors between which a cell comes to show a thing.</summary>
    private const float Explained = 0.5f, Unexplained = 0.9f;

    public static ChromagenicFit Of(Comparison frame, Scenery scene)
    {
        Vector3[] usual = Probe.Of(scene.Logs, null, frame.Ground, ProbeCells), differences = Probe.Of(frame.Graded, scene.Logs, frame.Ground, ProbeCells);
        LightFit lights = LightFit.Of([.. differences]);
        float top = MathF.Max(Quantile.Of(Array.ConvertAll(differences, cell => cell.X), Brightest), lights.Sun.X + Scale);
        Vector3[] guesses = [lights.Depth > 0 ? lights.Shade : lights.Sun - (Scale * Vector3.UnitX), lights.Sun, lights.Sun with { X = top }];
        Vector3[] gains = Array.ConvertAll(guesses, guess => Vector3.Exp(Opponent.ToRgb(guess)));
        Matrix4x4[] maps = Array.ConvertAll(gains, Matrix4x4.CreateScale);
        (Vector3 From, Vector3 To)[] pairs = [.. usual.Zip(differences, (from, step) => (Vector3.Exp(Opponent.ToRgb(from)), Vector3.Exp(Opponent.ToRgb(from + step))))];
        for (int round = 0; round < Rounds; round++)
        {
            maps = Refit(maps, gains, pairs);
        }

        return new(maps);
    }

    /// <summary>
    /// In place: holds the colour of a light near that of the mixture that explains each cell, and withdraws the fine layer from the
    /// cells that no mixture explains, which show a thing.
    /// </summary>
    [MethodImpl(Kernel)]
    public void Limit(Opponent light, Plane confirmed, Comparison frame, Scenery scene, Diagnostics? diagnostics)
    {
        using var workspace = new Workspace();
        Plane error = workspace.PlaneLike(frame.Seen);
        (Plane warmths, Plane tints) = MixedLight(frame.Graded.Brightness, scene.Logs, workspace);
        for (int i = 0; i < error.Area; i += Count)
        {
            Vector<float> warmth = warmths.At(i), tint = tints.At(i);
            Vector<float> warmthLeft = frame.Graded.Warmth.At(i) - scene.Logs.Warmth.At(i) - warmth, tintLeft = frame.Graded.Tint.At(i) - scene.Logs.Tint.At(i) - tint;

            // One code of noise is a large error in the dark.
            Vector<float> noise = PowerCode.LogPerCode(frame.Source.Brightness.At(i)) * 2;
            error.Put(i, Max(Vector.Abs(warmthLeft) + (Vector.Abs(tintLeft) * 2) - noise, default) * frame.Ground.At(i));
            light.Warmth.Put(i, Min(Max(light.Warmth.At(i), Min(warmth, default) - All(WarmthLeeway) - noise), Max(warmth, default) + All(WarmthLeeway) + noise));
            light.Tint.Put(i, Min(Max(light.Tint.At(i), Min(tint, default) - All(TintLeeway) - noise), Max(tint, default) + All(TintLeeway) + noise));
        }

        Blur.Box(error, error, 1);
        Plane explained = error;
        for (int i = 0; i < error.Area; i += Count)
        {
            explained.Put(i, Ramp(error.At(i), Unexplained, Explained));
            confirmed.Put(i, confirmed.At(i) * explained.At(i));
        }

        diagnostics?.Add("CHROMAGENIC FIT", explained);
    }

    /// <summary>The colour of the mixture that gives each cell its brightness. The loops are short, so that the processor overlaps their steps.</summary>
    [MethodImpl(Kernel)]
    private (Plane Warmth, Plane Tint) MixedLight(Plane brightness, Opponent scene, Workspace workspace)
    {
        (Plane red, Plane green, Plane blue) = Opponent.Like(brightness, workspace);
        for (int i = 0; i < red.Area; i += Count)
        {
            // Only the ratios of the channels count, so green is 1.
            Vector<float> half = scene.Warmth.At(i) * 0.5f, tint = scene.Tint.At(i);
            red.Put(i, Exp(half - tint));
            blue.Put(i, Exp(-half - tint));
            green.Put(i, Exp(brightness.At(i) - scene.Brightness.At(i)));
        }

        (Matrix4x4 shade, Matrix4x4 main, Matrix4x4 brightest) = (maps[0] - maps[1], maps[1], maps[2] - maps[1]);
        for (int i = 0; i < red.Area; i += Count)
        {
            Vector<float> r = red.At(i), b = blue.At(i);
            Channels darker = Through(r, b, shade), middle = Through(r, b, main), brighter = Through(r, b, brightest);
            Vector<float> beyond = (green.At(i) * (r + b + All(2))) - Sum(middle);
            Vector<float> down = Clamp(beyond / Min(Sum(darker), All(-1e-6f)), 0, 1), up = Clamp(beyond / Max(Sum(brighter), All(1e-6f)), 0, 1);
            red.Put(i, MulAdd(brighter.Red, up, MulAdd(darker.Red, down, middle.Red)) / r);
            green.Put(i, MulAdd(brighter.Green, up, MulAdd(darker.Green, down, middle.Green)));
            blue.Put(i, MulAdd(brighter.Blue, up, MulAdd(darker.Blue, down, middle.Blue)) / b);
        }

        (Plane warmths, Plane tints, Vector<float> least) = (red, green, All(1e-3f));
        for (int i = 0; i < red.Area; i += Count)
        {
            Vector<float> r = Log(Max(red.At(i), least)), b = Log(Max(blue.At(i), least));
            warmths.Put(i, r - b);
            tints.Put(i, Log(Max(green.At(i), least)) - ((r + b) * 0.5f));
        }

        return (warmths, tints);
    }

    /// <summary>Gives each pair to the map that explains it best, and solves each map again by weighted least squares on relative errors.</summary>
    [MethodImpl(Kernel)]
    private static Matrix4x4[] Refit(Matrix4x4[] maps, Vector3[] gains, (Vector3 From, Vector3 To)[] pairs)
    {
        (Matrix4x4[] squares, Matrix4x4[] products, float[] totals) = (new Matrix4x4[maps.Length], new Matrix4x4[maps.Length], new float[maps.Length]);
        foreach ((Vector3 from, Vector3 to) in pairs)
        {
            (int best, float least) = (0, float.MaxValue);
            for (int k = 0; k < maps.Length; k++)
            {
                Vector3 mapped = Vector3.TransformNormal(from, maps[k]);
                float error = (2 * (mapped - to) / (Vector3.Abs(mapped) + to)).LengthSquared() / 3;
                (best, least) = error < least ? (k, error) : (best, least);
            }

            float weight = 1 / (1 + (least / (Scale * Scale)));
            Vector3 weighted = from * (weight / from.LengthSquared());
            (squares[best], products[best], totals[best]) = (squares[best] + Outer(weighted, from), products[best] + Outer(weighted, to), totals[best] + weight);
        }

        return [.. maps.Select((map, k) =>
        {
            float ridge = LeastRidge + (Ridge * totals[k]);
            Matrix4x4 normal = squares[k] + (Matrix4x4.Identity * ridge);
            return Matrix4x4.Invert(normal, out Matrix4x4 inverse) ? inverse * (products[k] + (Matrix4x4.CreateScale(gains[k]) * ridge)) : map;
        })];
    }

    [MethodImpl(Inline)]
    private static Matrix4x4 Outer(Vector3 column, Vector3 row) =>
        Matrix4x4.Create(new Vector4(column.X * row, 0), new Vector4(column.Y * row, 0), new Vector4(column.Z * row, 0), Vector4.Zero);

    [MethodImpl(Inline)]
    private static Vector<float> Sum(Channels cells) => cells.Red + cells.Green + cells.Green + cells.Blue;

    [MethodImpl(Inline)]
    private static Channels Through(Vector<float> red, Vector<float> blue, in Matrix4x4 map) => new(
        MulAdd(red, All(map.M11), MulAdd(blue, All(map.M31), All(map.M21))),
        MulAdd(red, All(map.M12), MulAdd(blue, All(map.M32), All(map.M22))),
        MulAdd(red, All(map.M13), MulAdd(blue, All(map.M33), All(map.M23))));
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// The frames of other days whose light is most like a frame's own. A fixed object's shadow returns whenever the sun does, and a car
/// does not, so what they share with the frame is light (Matsushita et al. 2004 use an eigenspace for this). With the frame's
/// difference D, its light L so far and the median M of their differences, L grows by M − L, clamped between 0 and D − L.
/// </summary>
/// <param name="own">The frame's own thumbnail.</param>
/// <param name="nearest">Each of another day, the most similar first.</param>
internal sealed class LookAlikes(LightThumbnail own, LightThumbnail[] nearest)
{
    /// <summary>As many as are taken, and the fewest whose median outvotes a passer-by.</summary>
    private const int Most = 5, Fewest = 3;

    /// <summary>The turnovers between which their word loses its weight: where the scene often changes, all of them may lack what the reflectance holds.</summary>
    private const float Settled = 0.2f, Unsettled = 0.6f;

    /// <summary>In log light, over all three axes: the distances from their median between which a place comes to be lit as they are.</summary>
    private const float Unlike = 0.5f, Alike = 0.2f;

    /// <summary>Of brightness, warmth and tint. Days of one season share its tint, which is no light.</summary>
    private static readonly Vector3 Shares = new(1, 1, 0.5f);

    /// <summary>Null if too few days are there to choose from.</summary>
    public static LookAlikes? Find(Comparison frame, Backdrop backdrop, IReadOnlyList<LightThumbnail> otherDays)
    {
        if (otherDays.DistinctBy(other => other.Day).Count() < Fewest)
        {
            return null;
        }

        var own = LightThumbnail.Of(0, 0, backdrop.Grid, frame.Source, backdrop.Scene.Logs, frame.Ground, frame.Excess);
        return new(own, [.. otherDays.OrderBy(other => Distance(own, other)).ThenBy(other => other.Frame).DistinctBy(other => other.Day).Take(Most)]);
    }

    /// <summary>Adds what they prove to a light, whose planes change in place.</summary>
    public Illumination AddTo(Illumination light, Plane confirmed, Comparison frame, Backdrop backdrop, Diagnostics? diagnostics)
    {
        using var scratch = new Workspace();
        Grid blocks = backdrop.Grid.Blocks(LightThumbnail.GridFor(backdrop.Picture.Width, backdrop.Picture.Height));
        Plane Small(Plane cells) => PushPull.Shrink(cells, blocks.Step, scratch);
        Plane turnover = Small(backdrop.Scene.Turnover), ground = Small(frame.Ground), distance = scratch.Filled(ground, 0);
        Plane settled = turnover.Fill(i => Ramp(turnover.At(i), Unsettled, Settled));
        Opponent shared = Opponent.From(axis =>
        {
            (Plane cells, int start, float share) = (light.Light[axis], axis * own.Area, Shares[axis]);
            Plane median = Median(axis, ground, scratch), known = PushPull.Shrink(cells, blocks.Step, scratch, times: frame.Ground);
            distance.Fill(i => distance.At(i) + Vector.Abs(Logs(own.Cells.FloatsAt(start + i)) - Logs(median.At(i))));
            Plane more = Enlarger.Enlarge(blocks, scratch.PlaneOf(ground, i =>
            {
                Vector<float> left = Logs(own.Cells.FloatsAt(start + i)) - known.At(i);
                return Min(Max(Logs(median.At(i)) - known.At(i), Min(left, default)), Max(left, default)) * settled.At(i) * share;
            }), scratch);
            AddUnless(confirmed, more, cells);
            return more;
        });
        diagnostics?.Add("LOOK-ALIKES", shared);

        Blur.Box(distance, distance, 1);
        Plane agreement = Enlarger.Enlarge(blocks, distance.Fill(i => Ramp(distance.At(i), Unlike, Alike) * settled.At(i)), scratch);
        light.Proof.RaiseTo(agreement);
        return light with { LookAlikes = Array.ConvertAll(nearest, other => other.Frame) };
    }

    [MethodImpl(Kernel)]
    private static void AddUnless(Plane confirmed, Plane more, Plane light)
    {
        for (int i = 0; i < light.Area; i += Count)
        {
            light.Put(i, MulAdd(more.At(i), All(1) - confirmed.At(i), light.At(i)));
        }
    }

    [MethodImpl(Inline)]
    private static Vector<float> Logs(Vector<float> codes) => (codes - All(LightThumbnail.Zero)) * LightThumbnail.Unit;

    /// <summary>The sum of the absolute differences in brightness and warmth, over every other vector of cells.</summary>
    [MethodImpl(Kernel)]
    private static long Distance(LightThumbnail first, LightThumbnail second)
    {
        (byte[] own, byte[] other) = (first.Cells, second.Cells);
        Vector<uint> sum = default;
        for (int i = 0, end = 2 * first.Area; i < end; i += 2 * Vector<byte>.Count)
        {
            Vector<byte> apart = Vector.Max(own.At(i), other.At(i)) - Vector.Min(own.At(i), other.At(i));
            Vector<ushort> pairs = Vector.WidenLower(apart) + Vector.WidenUpper(apart);
            sum += Vector.WidenLower(pairs) + Vector.WidenUpper(pairs);
        }

        return Vector.Sum(sum);
    }

    /// <summary>Of one plane of the thumbnails, in codes. Of four, it is the mean of the middle two.</summary>
    private Plane Median(int plane, Plane like, Workspace workspace)
    {
        var sorted = new Vector<float>[nearest.Length];
        return workspace.PlaneOf(like, i =>
        {
            for (int n = 0; n < sorted.Length; n++)
            {
                Vector<float> value = nearest[n].Cells.FloatsAt((plane * own.Area) + i);
                for (int k = 0; k < n; k++)
                {
                    (sorted[k], value) = (Min(sorted[k], value), Max(sorted[k], value));
                }

                sorted[n] = value;
            }

            return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) * 0.5f;
        });
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>
/// A sample in which each frame counts only where it shows the usual scene, under whatever light. So a van, a day of snow, fog or a
/// privacy box leaves no ghost in the reflectance, and a frozen stream counts once.
/// </summary>
/// <param name="Indexes">Of the <paramref name="Frames"/> in the sample, which also has their repeats and the fogged ones.</param>
/// <param name="Typical">The median of the frames.</param>
/// <param name="Sky">1 in the sky.</param>
/// <param name="Turnover">The share of the frames in which a place shows something other than it usually does.</param>
internal sealed record ScreenedSample(int[] Indexes, SampleCells[] Frames, Opponent Typical, Plane Sky, Plane Turnover)
{
    /// <summary>In log light, for nine cells in ten. The noise of a live sensor is larger.</summary>
    private const float SamePicture = 0.002f;

    /// <summary>Of the usual. A frame with less is lost in fog, and having no shadows it would pass for the best of all.</summary>
    private const float LeastContrast = 0.35f;

    /// <summary>Where fewer frames show the usual scene there is none, as in a busy parking bay, and all frames count.</summary>
    private const float LeastShare = 0.2f;
    private const int Fewest = 3;

    /// <param name="findsChange">False for plain Weiss, in which every distinct, clear frame counts wherever it sees the scene.</param>
    public static ScreenedSample Of(IReadOnlyList<SampleCells> sample, bool findsChange, Cores cores)
    {
        int[] distinct = [.. Enumerable.Range(0, sample.Count).Where(n => n == 0 || !Repeats(sample[n], sample[n - 1]))];
        Opponent first = SampleMedian.Of([.. distinct.Select(n => sample[n])]);
        int[] live = Array.FindAll(distinct, n => sample[n].Contrast(first.Brightness) >= LeastContrast) is { Length: >= Fewest } clear ? clear : distinct;
        SampleCells[] frames = [.. live.Select(n => sample[n])];
        Opponent typical = live.Length == distinct.Length ? first : SampleMedian.Of(frames);
        Plane sky = SkyMatte.Of(SkyDetection.Find(typical, frames), typical).Above(0.5f);
        if (!findsChange || frames.Length <= Fewest)
        {
            return new(live, frames, typical, sky, new(sky.Width, sky.Height));
        }

        cores.For(frames.Length, n => frames[n] = frames[n] with { Counts = Unchanged(frames[n], typical, sky) });
        Plane seeing = Sum(frames.Select(frame => frame.Seen)), counting = Sum(frames.Select(frame => frame.Counts));
        CountAllWhereFewDo(frames, counting);
        return new(live, frames, typical, sky, seeing.Combine(counting, (seen, usual) => (seen - usual) / MathF.Max(seen, Fewest)));
    }

    /// <summary>For a series that is known to show one scene, without sky.</summary>
    public static ScreenedSample Whole(SampleCells[] frames)
    {
        var nothing = new Plane(frames[0].Seen.Width, frames[0].Seen.Height);
        return new([.. Enumerable.Range(0, frames.Length)], frames, SampleMedian.Of(frames), nothing, nothing);
    }

    private static Plane Sum(IEnumerable<Plane> planes) => planes.Skip(1).Aggregate(planes.First().Clone(), (sum, plane) =>
    {
        Spans.AddTo(sum.Pixels, plane.Pixels);
        return sum;
    });

    private static bool Repeats(SampleCells frame, SampleCells before)
    {
        float[] steps = Array.ConvertAll(Probe.Of(frame.Logs, before.Logs, frame.Seen, SampleCells.ProbeCells), cell => MathF.Abs(cell.X));
        return steps.Length > 0 && Quantile.Of(steps, 0.9f) < SamePicture;
    }

    [MethodImpl(Kernel)]
    private static Plane Unchanged(SampleCells frame, Opponent typical, Plane sky)
    {
        using var workspace = new Workspace();
        var unknown = new Plane(sky.Width, sky.Height);
        Plane Change(Opponent first, Opponent second) => Comparison.Of(first, frame.Seen, new(second, sky, unknown), LightNetwork.Screening, workspace).Verdict.Change;

        // Asked both ways, since a shadow that has got into the median passes for light only from the median's side.
        Plane forwards = Change(frame.Logs, typical), backwards = Change(typical, frame.Logs), counts = new(sky.Width, sky.Height);
        for (int i = 0; i < counts.Area; i += Count)
        {
            Vector<float> change = Min(forwards.At(i), backwards.At(i)) * (All(1) - sky.At(i));
            counts.Put(i, Vector.ConditionalSelect(Vector.LessThan(change, All(0.5f)), frame.Counts.At(i), All(0)));
        }

        return counts;
    }

    [MethodImpl(Kernel)]
    private static void CountAllWhereFewDo(SampleCells[] frames, Plane counting)
    {
        Vector<float> enough = All(MathF.Max(Fewest, LeastShare * frames.Length));
        foreach ((_, Plane seen, Plane counts) in frames)
        {
            for (int i = 0; i < counting.Area; i += Count)
            {
                counts.Put(i, Vector.ConditionalSelect(Vector.LessThan(counting.At(i), enough), seen.At(i), counts.At(i)));
            }
        }
    }
}

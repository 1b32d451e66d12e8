using System.Numerics;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>
/// Fits a map between two sets of colours without those that only one of them has (Seibold, 3.3 and 3.4). A colour's
/// strangeness is how far, on average, one must go in the other set's histogram to gather as much as its own class holds.
/// Each round judges the source as last mapped, and fits afresh from the original colours that are left.
/// Rounds can drift, each dropping what the last one mapped badly, so the map that leaves least strangeness wins.
/// </summary>
/// <param name="Share">The most that is left out of each set, from 0 to 1.</param>
/// <param name="Rounds">How often outliers are sought and the map is fitted again.</param>
internal sealed record ColourOutliers(float Share, int Rounds)
{
    /// <summary>Histogram classes per unit of each channel.</summary>
    private const int Classes = 64;

    /// <summary>Classes within which a colour is no outlier, so that two sets which agree lose nothing.</summary>
    private const float Near = 1;

    /// <summary>Classes beyond which nothing is gathered: what is still missing counts as this far away.</summary>
    private const int Far = 8;

    private static readonly Vector3[] OffsetsByDistance =
    [
        .. from x in Enumerable.Range(-Far, (2 * Far) + 1)
           from y in Enumerable.Range(-Far, (2 * Far) + 1)
           from z in Enumerable.Range(-Far, (2 * Far) + 1)
           let offset = new Vector3(x, y, z)
           where offset.Length() < Far
           orderby offset.Length()
           select offset,
    ];

    public Matrix4x4 Fit(Vector3[] source, Vector3[] target, Func<Vector3[], Vector3[], Matrix4x4> fit)
    {
        Matrix4x4 ofAll = fit(source, target);
        if (Rounds == 0 || Share == 0)
        {
            return ofAll;
        }

        // Colours that the two share before any map suggest that the first fit was misled by those that they do not.
        Verdict best = Judge(ofAll, source, target), unmapped = Judge(Matrix4x4.Identity, source, target);
        Verdict last = unmapped.Disagreement < best.Disagreement ? unmapped : best;
        for (int round = 0; round < Rounds; round++)
        {
            last = Judge(fit(Without(source, last.OfSource), Without(target, last.OfTarget)), source, target);
            best = last.Disagreement < best.Disagreement ? last : best;
        }

        return best.Map;
    }

    private static Verdict Judge(Matrix4x4 map, Vector3[] source, Vector3[] target)
    {
        Vector3[] mapped = Array.ConvertAll(source, colour => Vector3.Transform(colour, map));
        return new(map, Strangeness(mapped, target), Strangeness(target, mapped));
    }

    private static Vector3 ClassOf(Vector3 colour) => Vector3.Round(colour * Classes);

    private static int KeyOf(Vector3 place) => ((int)place.X << 20) + ((int)place.Y << 10) + (int)place.Z;

    private static float[] Strangeness(Vector3[] colours, Vector3[] others)
    {
        Dictionary<int, int> available = others.CountBy(colour => KeyOf(ClassOf(colour))).ToDictionary();
        Dictionary<Vector3, float> distances = colours.CountBy(ClassOf).ToDictionary(
            entry => entry.Key,
            entry => GatheringDistance(entry.Key, (float)entry.Value * others.Length / colours.Length, available));
        return Array.ConvertAll(colours, colour => distances[ClassOf(colour)]);
    }

    private static float GatheringDistance(Vector3 place, float needed, Dictionary<int, int> available)
    {
        float missing = needed, work = 0;
        for (int i = 0; i < OffsetsByDistance.Length && missing > 0; i++)
        {
            float taken = MathF.Min(available.GetValueOrDefault(KeyOf(place + OffsetsByDistance[i])), missing);
            work += taken * OffsetsByDistance[i].Length();
            missing -= taken;
        }

        return (work + (missing * Far)) / needed;
    }

    private Vector3[] Without(Vector3[] colours, float[] strangeness)
    {
        int dropped = Math.Min((int)(Share * colours.Length), strangeness.Count(distance => distance > Near));
        return [.. colours.Index().OrderBy(entry => strangeness[entry.Index]).SkipLast(dropped).Select(entry => entry.Item)];
    }

    private sealed record Verdict(Matrix4x4 Map, float[] OfSource, float[] OfTarget)
    {
        public float Disagreement { get; } = OfSource.Average() + OfTarget.Average();
    }
}

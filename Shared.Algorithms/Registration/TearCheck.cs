using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <param name="Row">Where the displaced part begins, as a share of the height.</param>
/// <param name="Shift">How far from its place it lies, as a share of the width.</param>
internal readonly record struct Tear(float Row, float Shift);

/// <summary>
/// Finds the damage that lost bytes do to a JPEG: from some row down the picture is shifted, and wraps round.
/// Only a band that is found elsewhere counts, so fog, snow and parked lorries do not. It misses tears in blank areas,
/// and those lower than about a tenth of the height.
/// </summary>
internal static class TearCheck
{
    /// <summary>Pixels across the level that is checked; a band of a coarser one would match anywhere by chance.</summary>
    private const int NarrowestLevel = 100;

    private const int Band = 8;

    /// <summary>Of the height. Lost blocks also pull the rest of the picture up, and repeated ones push it down.</summary>
    private const float VerticalReach = 0.3f;

    /// <summary>Mean square contrast. A band with less is sky or fog.</summary>
    private const float LeastTexture = 0.1f;

    /// <summary>A band that correlates this well where it should be is not searched for.</summary>
    private const float InPlace = 0.25f;

    /// <summary>The correlation that each of two neighbouring bands needs at one other place.</summary>
    private const float Elsewhere = 0.33f;

    /// <summary>The correlation that one band needs alone.</summary>
    private const float SurelyElsewhere = 0.55f;

    /// <summary>Of the width. A narrower strip cannot show whether the picture wraps round.</summary>
    private const float NarrowestWrap = 0.06f;

    /// <summary>The correlation on each side of the seam; rows of windows, seen from the next position, reach less.</summary>
    private const float Wrapped = 0.42f;

    /// <summary>Of the height. If no part of a torn frame fits, much of it is displaced.</summary>
    private const float LeastWrappedHeight = 0.25f;

    /// <summary>Pixels of the finer level; the coarser one sees whatever lies further.</summary>
    private static readonly int[] NearbyOffsets = [-3, -2, -1, 0, 1, 2, 3];

    /// <param name="frameToReference">Between the finest levels, if any part of the frame fitted.</param>
    public static Tear? Find(Plane[] referenceLevels, Plane[] frameLevels, Homography? frameToReference)
    {
        int level = Math.Max(Array.FindLastIndex(frameLevels, plane => plane.Width >= NarrowestLevel), 0), finer = Math.Max(level - 1, 0);
        Tear? At(int index, bool nearby) =>
            Find(referenceLevels[index], frameLevels[index], frameToReference is { } map ? ContrastPyramid.AtLevel(map, index) : null, nearby);

        // One lost block shifts the picture by less than the coarser level can see.
        return At(level, nearby: false) ?? (frameToReference is not null && finer < level ? At(finer, nearby: true) : null);
    }

    private static Tear? Find(Plane reference, Plane frame, Homography? frameToReference, bool nearby)
    {
        using var workspace = new Workspace();
        Plane expected = workspace.PlaneLike(frame);
        Warp.Bicubic(reference, expected, frameToReference ?? Homography.Identity);

        // Twice side by side, so that a shift that wraps round is one run.
        Plane twice = workspace.Plane(2 * frame.Width, frame.Height);
        for (int y = 0; y < frame.Height; y++)
        {
            expected.Row(y).CopyTo(twice.Row(y));
            expected.Row(y).CopyTo(twice.Row(y)[frame.Width..]);
        }

        List<Found> displaced = [], inPlace = [];

        // If nothing fits, every band needs a search, and half of them tell as much.
        int stride = frameToReference is null ? 2 * Band : Band;
        for (int top = frame.Height % Band; top + Band <= frame.Height; top += stride)
        {
            float here = Correlation(frame, twice, new Found(top, 0, 0, 0), 0, frame.Width);
            if (here >= InPlace)
            {
                inPlace.Add(new Found(top, 0, 0, here));
            }
            else if (HasTexture(frame, top)
                && Verified(frame, twice, nearby ? SearchNearby(frame, twice, top) : Search(frame, twice, top, workspace)) is { } found
                && found.Correlation >= Math.Max(nearby ? SurelyElsewhere : Elsewhere, here + InPlace))
            {
                displaced.Add(found);
            }
        }

        foreach (Found band in displaced)
        {
            Found[] together = [.. displaced.Where(other => Math.Abs(other.Dx - band.Dx) <= 1 && Math.Abs(other.Dy - band.Dy) <= 2)];
            bool sure = together.Length > 1 || band.Correlation >= SurelyElsewhere;

            // A camera that has panned also displaces bands, while paving or windows may seem to stay in place.
            bool torn = frameToReference is not { } map
                ? together.Length > 1 && together.Length * stride >= LeastWrappedHeight * frame.Height && WrapsRound(frame, twice, together)
                : sure && (WrapsRound(frame, twice, together) || (StayBehind(frame, twice, inPlace, band) && !IsCloud(band, inPlace, map, frame)));
            if (torn)
            {
                return new Tear((float)band.Top / frame.Height, float.Hypot(Math.Min(band.Dx, frame.Width - band.Dx), band.Dy) / frame.Width);
            }
        }

        return null;
    }

    private static bool HasTexture(Plane frame, int top)
    {
        Span<float> band = frame.Pixels.Slice(top * frame.Width, Band * frame.Width);
        return Spans.Dot(band, band) > LeastTexture * band.Length;
    }

    private static Found SearchNearby(Plane frame, Plane twice, int top) =>
        NearbyOffsets
            .SelectMany(dx => NearbyOffsets.Select(dy => new Found(top, (dx + frame.Width) % frame.Width, dy, 0)))
            .Where(band => top + band.Dy >= 0 && top + band.Dy + Band <= frame.Height)
            .MaxBy(band => Correlation(frame, twice, band, 0, frame.Width));

    private static Found Search(Plane frame, Plane twice, int top, Workspace workspace)
    {
        int reach = (int)(VerticalReach * frame.Height), width = frame.Width;
        float[] products = workspace.Array<float>(width);
        (Found best, float bestProduct) = (default, 0);
        for (int dy = Math.Max(-reach, -top); dy <= Math.Min(reach, frame.Height - Band - top); dy++)
        {
            Slide(frame, twice, top, dy, products);
            int dx = TensorPrimitives.IndexOfMax(products.AsSpan(0, width));
            if (products[dx] > bestProduct)
            {
                (best, bestProduct) = (new Found(top, dx, dy, 0), products[dx]);
            }
        }

        return best;
    }

    /// <summary>Level edges match at any shift, and a band that is nearly in place is only bent by the lens.</summary>
    private static Found? Verified(Plane frame, Plane twice, Found best)
    {
        int width = frame.Width;
        if (Math.Max(Math.Min(best.Dx, width - best.Dx), Math.Abs(best.Dy)) < 2)
        {
            return null;
        }

        const int Aside = 5;
        float aside = Correlation(frame, twice, best with { Dx = (best.Dx + Aside) % width }, 0, width);
        return best with { Correlation = Correlation(frame, twice, best, 0, width) - Math.Max(aside, 0) };
    }

    /// <summary>The band's product with the reference at every sideways shift. Every other row suffices to find the peak.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static void Slide(Plane frame, Plane twice, int top, int dy, float[] products)
    {
        (float[] pixels, int step) = (twice.Data, Lanes.Count);
        for (int dx = 0; dx < frame.Width; dx += 4 * step)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            for (int y = top; y < top + Band; y += 2)
            {
                int at = ((y + dy) * twice.Width) + dx;
                foreach (float pixel in frame.Row(y))
                {
                    Vector<float> value = Lanes.All(pixel);
                    (a, b) = (Lanes.MulAdd(value, pixels.At(at), a), Lanes.MulAdd(value, pixels.At(at + step), b));
                    (c, d) = (Lanes.MulAdd(value, pixels.At(at + (2 * step)), c), Lanes.MulAdd(value, pixels.At(at + (3 * step)), d));
                    at++;
                }
            }

            products.Put(dx, a);
            products.Put(dx + step, b);
            products.Put(dx + (2 * step), c);
            products.Put(dx + (3 * step), d);
        }
    }

    /// <summary>Whether the bands match on both sides of the seam. The part that wraps lies one row of JPEG blocks off.</summary>
    private static bool WrapsRound(Plane frame, Plane twice, Found[] bands)
    {
        const int BlockRows = 3;
        int seam = frame.Width - bands[0].Dx;
        float Side(int first, int end) => Enumerable.Range(-BlockRows, (2 * BlockRows) + 1).Max(off =>
            bands.Average(band => Correlation(frame, twice, band with { Dy = band.Dy + off }, first, end)));
        return Math.Min(seam, frame.Width - seam) >= NarrowestWrap * frame.Width
            && Math.Min(Side(0, seam), Side(seam, frame.Width)) >= Wrapped;
    }

    /// <summary>Whether the bands in place are surely so, and would not do as well with the displaced band's shift.</summary>
    private static bool StayBehind(Plane frame, Plane twice, List<Found> inPlace, Found displaced)
    {
        int seam = frame.Width - displaced.Dx;
        (int first, int end) = 2 * seam > frame.Width ? (0, seam) : (seam, frame.Width);
        int staying = inPlace.Count(band => band.Correlation >= Wrapped
            && Correlation(frame, twice, displaced with { Top = band.Top }, first, end) < band.Correlation - InPlace);
        return staying >= Math.Max(2, inPlace.Count / 2);
    }

    /// <summary>
    /// Clouds drift above a scene that stays. The top of a torn frame is displaced only if the fit followed the torn part.
    /// </summary>
    private static bool IsCloud(Found band, List<Found> inPlace, Homography frameToReference, Plane frame)
    {
        double moved = frameToReference.Apply(frame.Width / 2, frame.Height / 2).X - (frame.Width / 2);
        double shift = Math.IEEERemainder(band.Dx, frame.Width);
        return !inPlace.Exists(other => other.Top < band.Top && other.Correlation >= Wrapped) && Math.Abs(moved + shift) >= Math.Abs(shift) / 2;
    }

    private static float Correlation(Plane frame, Plane twice, Found band, int first, int end)
    {
        // The constant keeps blank bands from correlating.
        float product = 0, own = 0.02f * Band * (end - first), other = own;
        for (int y = Math.Max(band.Top, -band.Dy); y < Math.Min(band.Top + Band, frame.Height - band.Dy); y++)
        {
            ReadOnlySpan<float> seen = frame.Row(y)[first..end], expected = twice.Row(y + band.Dy).Slice(first + band.Dx, end - first);
            product += Spans.Dot(seen, expected);
            own += Spans.Dot(seen, seen);
            other += Spans.Dot(expected, expected);
        }

        return product / MathF.Sqrt(own * other);
    }

    /// <summary>The band from row <paramref name="Top"/> shows what the reference has at this offset.</summary>
    private readonly record struct Found(int Top, int Dx, int Dy, float Correlation);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Measures the penumbra along a mask's outline, from profiles at right angles to it.</summary>
internal sealed class ShadowBorder
{
    /// <summary>Units on each side of the outline that a profile covers.</summary>
    private const int Reach = 48;

    /// <summary>Units. Profiles this near each other are averaged, which takes the texture out of them.</summary>
    private const int Neighbourhood = 16;

    /// <summary>The penumbra has ended where going nearly as far again adds less than this share to the step.</summary>
    private const float FlatShare = 0.04f;

    private readonly LogImage picture;
    private readonly Plane mask;
    private readonly float unit;

    private ShadowBorder(LogImage picture, Plane mask) => (this.picture, this.mask, unit) = (picture, mask, UnitOf(mask));

    /// <summary>Pixels per unit of length: 1 up to about 640 by 480, and in proportion beyond.</summary>
    public static float UnitOf(Plane plane) => MathF.Max(1, MathF.Sqrt(plane.Area / 310_000f));

    /// <summary>Points about two units apart. The picture's own edge is no part of the outline.</summary>
    public static BorderPoint[] Measure(LogImage picture, Plane mask, Segments pieces, Cores cores)
    {
        var border = new ShadowBorder(picture, mask);
        Profile[] profiles = border.Trace(pieces);
        float cell = Neighbourhood * border.unit;
        ILookup<(int, int), int> grid = Enumerable.Range(0, profiles.Length).ToLookup(i => CellOf(profiles[i].Position));
        var neighbours = new int[profiles.Length][];
        var points = new BorderPoint[profiles.Length];
        cores.For(points.Length, i =>
        {
            Profile own = profiles[i];
            (int column, int row) = CellOf(own.Position);
            neighbours[i] =
            [
                .. Enumerable.Range(0, 9)
                    .SelectMany(k => grid[(column + (k % 3) - 1, row + (k / 3) - 1)])
                    .Where(other => profiles[other].Piece == own.Piece
                        && Vector2.Distance(profiles[other].Position, own.Position) < cell
                        && Vector2.Dot(profiles[other].Normal, own.Normal) > 0.5f),
            ];
            points[i] = border.Summarise(own, Array.ConvertAll(neighbours[i], other => profiles[other].Values));
        });

        // A penumbra's width changes slowly, and a band with a ragged rim would show.
        return
        [
            .. points.Select((point, i) => point with
            {
                Inner = neighbours[i].Average(other => points[other].Inner),
                Outer = neighbours[i].Average(other => points[other].Outer),
            }),
        ];

        (int, int) CellOf(Vector2 position) => ((int)(position.X / cell), (int)(position.Y / cell));
    }

    /// <summary>How many units the profile keeps rising in one direction, as a share of the whole step so far.</summary>
    private static int Extent(ReadOnlySpan<Vector4> mean, int direction, int opposite)
    {
        int extent = 1;
        for (; extent < Reach - 4; extent++)
        {
            float here = Brightness(mean, direction * extent);
            float step = direction * (here - Brightness(mean, -direction * Math.Max(opposite, 1)));
            float further = direction * (Brightness(mean, direction * Math.Min(extent + Math.Max(2, 3 * extent / 4), Reach)) - here);
            if (further < FlatShare * step || further <= 0)
            {
                break;
            }
        }

        return extent;
    }

    private static float Brightness(ReadOnlySpan<Vector4> profile, int offset) => profile[Reach + offset].AsVector3().Mean();

    /// <summary>At each offset, the mean of the profiles near their median brightness, so that lines and lettering do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector4[] RobustMean(Vector4[][] profiles)
    {
        var mean = new Vector4[profiles[0].Length];
        float[] sorted = new float[profiles.Length];
        for (int i = 0; i < mean.Length; i++)
        {
            for (int k = 0; k < profiles.Length; k++)
            {
                sorted[k] = profiles[k][i].Y;
            }

            Array.Sort(sorted);
            float median = sorted[sorted.Length / 2], tolerance = 2 * (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]);
            int count = 0;
            foreach (Vector4[] profile in profiles)
            {
                if (MathF.Abs(profile[i].Y - median) <= tolerance)
                {
                    mean[i] += (profile[i] - mean[i]) / ++count;
                }
            }
        }

        return mean;
    }

    private Profile[] Trace(Segments pieces)
    {
        Plane smooth = Blur.Gaussian(mask, 2.5f * unit);
        HashSet<(int, int)> taken = [];
        List<Profile> profiles = [];
        pieces.ForEachBorder((first, second) =>
        {
            Vector2 from = new(first % mask.Width, first / mask.Width), to = new(second % mask.Width, second / mask.Width);
            Vector2 position = (from + to) / 2;
            Vector2 normal = -smooth.GradientAt(position);
            if (normal.Length() > 5e-4f && taken.Add(((int)(position.X / (2 * unit)), (int)(position.Y / (2 * unit)))))
            {
                normal = Vector2.Normalize(normal);
                profiles.Add(new(position, normal, pieces.Labels[mask.Data[first] > 0 ? first : second], Sample(position, normal)));
            }
        });
        return [.. profiles];
    }

    /// <summary>Log RGB and fine contrast along a normal. Each end stops halfway to the next outline, where the next penumbra begins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector4[] Sample(Vector2 position, Vector2 normal)
    {
        var values = new Vector4[(2 * Reach) + 1];
        Vector2 along = unit * new Vector2(-normal.Y, normal.X);
        for (int direction = -1; direction <= 1; direction += 2)
        {
            Vector2 stride = direction * unit * normal;
            int free = 2;
            while (free < 2 * Reach && (mask.Data[mask.IndexAt(position + ((free + 1) * stride))] > 0) == (direction < 0))
            {
                free++;
            }

            for (int offset = 0; offset <= Reach; offset++)
            {
                Vector2 at = position + (Math.Min(offset, (free + 1) / 2) * stride);
                float contrast = MathF.Abs(picture.Green.Data[mask.IndexAt(at + along)] - picture.Green.Data[mask.IndexAt(at - along)]);
                values[Reach + (direction * offset)] = new(picture.Red.Bilinear(at), picture.Green.Bilinear(at), picture.Blue.Bilinear(at), contrast);
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BorderPoint Summarise(Profile own, Vector4[][] neighbours)
    {
        Vector4[] mean = RobustMean(neighbours);
        int outer = Extent(mean, 1, Extent(mean, -1, 1)), inner = Extent(mean, -1, outer);
        (outer, inner) = (Math.Min(outer + 1 + (outer / 4), Reach - 3), Math.Min(inner + 1 + (inner / 4), Reach - 3));
        Vector4 lit = default, shade = default;
        for (int i = 0; i < 4; i++)
        {
            lit += mean[Reach + outer + i] / 4;
            shade += mean[Reach - inner - i] / 4;
        }

        // In linear light, where a lens or a penumbra spreads an edge evenly.
        float steepest = 1e-6f;
        for (int offset = -inner; offset < outer; offset++)
        {
            steepest = MathF.Max(steepest, MathF.Exp(Brightness(mean, offset + 1)) - MathF.Exp(Brightness(mean, offset)));
        }

        const float Noise = 0.015f;
        float softness = Math.Clamp((MathF.Exp(lit.AsVector3().Mean()) - MathF.Exp(shade.AsVector3().Mean())) / steepest, 1, inner + outer);

        // Beyond a sharp edge the profile may go on rising, but that is an object's shading.
        float widest = 1 + (1.5f * softness);
        return new(
            own.Position, own.Normal, own.Piece, MathF.Min(inner, widest) * unit, MathF.Min(outer, widest) * unit,
            (lit - shade).AsVector3(), softness * unit, MathF.Log((lit.W + Noise) / (shade.W + Noise)));
    }

    private sealed record Profile(Vector2 Position, Vector2 Normal, int Piece, Vector4[] Values);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <param name="Pixels">How many pixels were averaged, each counted by its trust.</param>
internal readonly record struct PairColour(SurfacePair Mean, float Pixels);

/// <summary>Reduces a pair of pictures to the colours that estimation works on.</summary>
internal static class PairColours
{
    /// <summary>The share of pixels that Fredembach calls bright, and the least number of surfaces that he takes.</summary>
    private const float BrightShare = 0.03f;
    private const int BrightColours = 4;

    /// <summary>Log units: wide enough to gather one surface's noisy pixels, narrow enough to keep two surfaces apart.</summary>
    private const float HueStep = 0.08f, BrightnessStep = 0.3f;

    /// <summary>The mean of each cell of colour space that has pixels, the fullest first.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static PairColour[] Distinct(ChromagenicPair pair)
    {
        Dictionary<int, PairColour> sums = [];
        for (int i = 0; i < pair.Trust.Area; i++)
        {
            float trust = pair.Trust.Data[i];
            if (trust > 0)
            {
                // Sorting by one picture alone would sort its noise too, and bias each cell's ratio.
                SurfacePair pixel = pair.At(i);
                var log = Vector3.Log(pixel.Plain * pixel.Filtered) / 2;
                var cell = Vector3.Round(new((log.X - log.Y) / HueStep, (log.Z - log.Y) / HueStep, log.Y / BrightnessStep));
                ref PairColour sum = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    sums, ((int)cell.X << 20) + ((int)cell.Y << 10) + (int)cell.Z, out _);
                sum = new(sum.Mean + (pixel * trust), sum.Pixels + trust);
            }
        }

        return [.. sums.Values.OrderByDescending(sum => sum.Pixels).Select(sum => sum with { Mean = sum.Mean * (1 / sum.Pixels) })];
    }

    /// <summary>The colours of greatest R² + G² + B².</summary>
    public static PairColour[] Brightest(PairColour[] colours)
    {
        float wanted = BrightShare * colours.Sum(colour => colour.Pixels), taken = 0;
        return [.. colours.OrderByDescending(colour => colour.Mean.Plain.LengthSquared()).TakeWhile((colour, rank) =>
        {
            bool isNeeded = rank < BrightColours || taken < wanted;
            taken += colour.Pixels;
            return isNeeded;
        })];
    }

    /// <summary>
    /// The mean of each picture's brightest pixels, which mostly show the same surfaces wherever these lie.
    /// Both leave out as many of their brightest as have clipped in either.
    /// </summary>
    public static PairColour[] BrightestByRank(ChromagenicPair pair)
    {
        Vector3[] plain = pair.Plain.ToVectors(), filtered = pair.Filtered.ToVectors();

        // With the filter's overall tint undone, both pictures rank their surfaces alike.
        Vector3 tint = Mean(filtered) / Mean(plain);
        int clipped = Math.Max(SortBrightestFirst(plain, Vector3.One), SortBrightestFirst(filtered, tint));
        int count = Math.Min((int)Math.Ceiling(BrightShare * plain.Length), plain.Length - clipped);
        SurfacePair mean = new(Mean(plain.AsSpan(clipped, count)), Mean(filtered.AsSpan(clipped, count)));
        return Vector3.GreaterThanAll(mean.Plain * mean.Filtered, Vector3.Zero) ? [new(mean, count)] : [];
    }

    /// <summary>Returns the rank from which no pixel is clipped.</summary>
    private static int SortBrightestFirst(Vector3[] pixels, Vector3 tint)
    {
        Array.Sort(Array.ConvertAll(pixels, pixel => -(pixel / tint).LengthSquared()), pixels);
        return Array.FindLastIndex(pixels, ChromagenicPair.IsClipped) + 1;
    }

    private static Vector3 Mean(ReadOnlySpan<Vector3> pixels)
    {
        (double red, double green, double blue) = (0, 0, 0);
        foreach (Vector3 pixel in pixels)
        {
            (red, green, blue) = (red + pixel.X, green + pixel.Y, blue + pixel.Z);
        }

        return new Vector3((float)red, (float)green, (float)blue) / pixels.Length;
    }
}

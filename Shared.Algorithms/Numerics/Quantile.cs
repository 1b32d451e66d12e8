using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms;

/// <summary>Order statistics by Hoare's selection, in linear time. Each reorders the values that it is given.</summary>
internal static class Quantile
{
    /// <summary>The upper of the middle two for an even count, and 0 for no values.</summary>
    public static float Median(Span<float> values) => Of(values, 0.5f);

    /// <summary>The value that the given share of the others lie below, and 0 for no values.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static float Of(Span<float> values, float share)
    {
        if (values.IsEmpty)
        {
            return 0;
        }

        int rank = Math.Clamp((int)(share * values.Length), 0, values.Length - 1);
        for (int first = 0, last = values.Length - 1; first < last;)
        {
            float pivot = values[rank];
            int low = first, high = last;
            while (low <= high)
            {
                while (values[low] < pivot)
                {
                    low++;
                }

                while (values[high] > pivot)
                {
                    high--;
                }

                if (low <= high)
                {
                    (values[low], values[high]) = (values[high], values[low]);
                    (low, high) = (low + 1, high - 1);
                }
            }

            (first, last) = (high < rank ? low : first, rank < low ? high : last);
        }

        return values[rank];
    }
}

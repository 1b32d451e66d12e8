namespace Evenlight.Algorithms;

/// <summary>
/// Fills what a moved camera does not show, in one channel and from the top row down. The ground is the reflectance's.
/// The sky is too, but brought to the brightness of the frame's sky beside it, which would otherwise end in a seam.
/// </summary>
internal sealed class Border
{
    /// <summary>Pixels next to the border that are compared with the reflectance.</summary>
    private const int Depth = 12;

    /// <summary>How quickly the step follows from row to row: slowly enough that a cloud or a letter leaves no streak.</summary>
    private const float Pace = 0.1f;

    private float? leftStep, rightStep;

    /// <param name="sky">The sky's share of each pixel, up to 255; null in a row with no sky.</param>
    public void Fill(Span<float> row, float[] reflectance, (int Start, int End) covered, float[]? sky)
    {
        (int start, int end) = covered;
        if (sky is not null && end - start >= Depth)
        {
            leftStep = Follow(leftStep, row, reflectance, start);
            rightStep = Follow(rightStep, row, reflectance, end - Depth);
        }

        Copy(row, reflectance, 0, start, sky, leftStep ?? 0);
        Copy(row, reflectance, end, row.Length, sky, rightStep ?? 0);
    }

    private static float Follow(float? step, ReadOnlySpan<float> row, float[] reflectance, int first)
    {
        float here = 0;
        for (int x = first; x < first + Depth; x++)
        {
            here += (row[x] - reflectance[x]) / Depth;
        }

        return float.Lerp(step ?? here, here, Pace);
    }

    private static void Copy(Span<float> row, float[] reflectance, int start, int end, float[]? sky, float step)
    {
        reflectance.AsSpan(start..end).CopyTo(row[start..]);
        for (int x = start; sky is not null && x < end; x++)
        {
            row[x] += step * sky[x] / 255;
        }
    }
}

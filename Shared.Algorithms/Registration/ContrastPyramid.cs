using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>The <see cref="LocalContrast"/> of a picture at its own size and at each half of that, finest first.</summary>
internal static class ContrastPyramid
{
    /// <summary>Pixels along the longer side; at this size an exhaustive search is cheap.</summary>
    private const int LargestTop = 128;

    /// <summary>Pixels along the shorter side: one patch, and room to move it.</summary>
    private const int SmallestTop = 24;

    public static Plane[] Of(Plane log, Workspace workspace)
    {
        List<Plane> levels = [];
        while (true)
        {
            levels.Add(workspace.PlaneLike(log));
            LocalContrast.Of(log, levels[^1]);
            if (Math.Max(log.Width, log.Height) <= LargestTop || Math.Min(log.Width, log.Height) < 2 * SmallestTop)
            {
                return [.. levels];
            }

            log = Halve(log, workspace);
        }
    }

    /// <summary>From the finest level's pixels to those of another.</summary>
    public static Homography ToLevel(int level) => Homography.Scaling(1.0 / (1 << level), 1.0 / (1 << level));

    /// <summary>A map between two finest levels, as one between two others.</summary>
    public static Homography AtLevel(Homography finest, int level) => ToLevel(level).Inverse().Then(finest).Then(ToLevel(level));

    public static Homography FromLevel(Homography map, int level) => ToLevel(level).Then(map).Then(ToLevel(level).Inverse());

    /// <summary>Drops an odd last row or column, so that the scale is exactly a half.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static Plane Halve(Plane source, Workspace workspace)
    {
        Plane half = workspace.Plane(source.Width / 2, source.Height / 2);
        for (int y = 0; y < half.Height; y++)
        {
            Span<float> upper = source.Row(2 * y), lower = source.Row((2 * y) + 1), row = half.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = 0.25f * (upper[2 * x] + upper[(2 * x) + 1] + lower[2 * x] + lower[(2 * x) + 1]);
            }
        }

        return half;
    }
}

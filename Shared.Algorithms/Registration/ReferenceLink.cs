using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// Registers two references that may lie much further apart than a nudge, by starting the usual search from several shifts.
/// It reaches a third of the picture's side, and fails where less than about half of it is shared.
/// </summary>
internal static class ReferenceLink
{
    /// <summary>Of the longer side: less than twice the reach of one search.</summary>
    private static readonly double[] Shifts = [0, -0.2, 0.2];

    /// <summary>The best map from the pixels of one founder to those of the other, and how good it is.</summary>
    public static (Homography FromTo, FitQuality Quality) Between(Reference from, Reference to)
    {
        using var workspace = new Workspace();
        Plane[] resized = [.. to.Levels.Select((level, i) => Resample.Resize(from.Levels[Math.Min(i, from.Levels.Length - 1)], level.Width, level.Height))];
        Plane[] shifted = [.. to.Levels.Select(workspace.PlaneLike)];
        var best = new Alignment(Homography.Identity, default);
        int side = Math.Max(to.Width, to.Height);
        foreach (Homography start in Shifts.SelectMany(down => Shifts.Select(across => Homography.Translation(Math.Round(across * side), Math.Round(down * side)))))
        {
            for (int level = 0; level < shifted.Length; level++)
            {
                Warp.Bicubic(resized[level], shifted[level], ContrastPyramid.AtLevel(start, level));
            }

            Alignment found = PatchRegistration.Align(to, shifted);
            best = found.Quality.Support > best.Quality.Support ? found with { GridToReduced = found.GridToReduced.Then(start) } : best;
            if (best.Quality.Support >= FitQuality.FirmSupport)
            {
                break;
            }
        }

        Homography toGrid = from.GridToSource.Inverse().Then(Homography.Scaling((double)to.Width / from.Width, (double)to.Height / from.Height));
        return (toGrid.Then(best.GridToReduced.Inverse()).Then(to.GridToSource), best.Quality with { Displacement = PatchRegistration.Displacement(best.GridToReduced, to) });
    }
}

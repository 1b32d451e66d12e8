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

    /// <summary>The best map from the pixels of one founder to those of the other, and its <see cref="FitQuality.Support"/>.</summary>
    public static (Homography FromTo, float Support) Between(Reference from, Reference to)
    {
        using var workspace = new Workspace();
        Plane[] resized = [.. to.Levels.Select((level, i) => Resample.Resize(from.Levels[Math.Min(i, from.Levels.Length - 1)], level.Width, level.Height))];
        Plane[] shifted = [.. to.Levels.Select(workspace.PlaneLike)];
        (Homography Map, float Support) best = (Homography.Identity, -1);
        int side = Math.Max(to.Width, to.Height);
        foreach (Homography start in Shifts.SelectMany(down => Shifts.Select(across => Homography.Translation(Math.Round(across * side), Math.Round(down * side)))))
        {
            for (int level = 0; level < shifted.Length; level++)
            {
                Warp.Bicubic(resized[level], shifted[level], ContrastPyramid.AtLevel(start, level));
            }

            Alignment found = PatchRegistration.Align(to, shifted);
            best = found.Quality.Support > best.Support ? (found.GridToReduced.Then(start), found.Quality.Support) : best;
            if (best.Support >= FitQuality.FirmSupport)
            {
                break;
            }
        }

        Homography toGrid = from.GridToSource.Inverse().Then(Homography.Scaling((double)to.Width / from.Width, (double)to.Height / from.Height));
        return (toGrid.Then(best.Map.Inverse()).Then(to.GridToSource), best.Support);
    }
}

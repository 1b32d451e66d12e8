using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Registration;

/// <summary>
/// Registers a frame to a <see cref="Reference"/>: a coarse search, then patch by patch down the pyramid, each time with a
/// robust fit, and last by Lucas-Kanade steps. It fails where the two share no texture, and beyond the reach of
/// <see cref="CoarseSearch.Far"/>. One instance serves one frame on one thread, against any number of references.
/// </summary>
internal sealed class PatchRegistration(ReducedFrame frame) : IDisposable
{
    /// <summary>A patch is matched by a shift alone; a turn or zoom beyond this smears it, so the frame is warped first.</summary>
    private const double LargestDistortion = 0.025;

    /// <summary>No nudge stretches or shears a picture by more. A fit that does has bent itself to a scene that is merely similar.</summary>
    private const double LargestStrain = 0.03;

    /// <summary>Chance reaches this correlation in about one patch of a hundred.</summary>
    private const float Found = 0.4f;

    /// <summary>A reference with fewer is taken to have this many, so that chance cannot support it.</summary>
    private const float FewestPatches = 4;

    /// <summary>Of the first level's evidence. With less found, the finer levels are not worth their time.</summary>
    private const float Promising = 0.03f;

    /// <summary>The turn and zoom within which a map is a plain shift.</summary>
    private const double Rigid = 0.004;

    /// <summary>The correlation of a patch that has not changed, and in pixels, how near to its place it is found.</summary>
    private const float Same = 0.85f, SamePlace = 0.2f;

    private const int RefiningSteps = 3;

    /// <summary>Pixels; a step that moves no corner further ends the refinement.</summary>
    private const double Settled = 0.02;

    private readonly Workspace workspace = new();
    private readonly Dictionary<(int Width, int Height, Framing Framing), FramedPyramid> pyramids = [];
    private Plane? log;

    public Alignment Align(Reference reference)
    {
        Alignment? best = null;
        foreach (Framing framing in Framing.Candidates(frame.Width, frame.Height, reference.Width, reference.Height))
        {
            FramedPyramid framed = Framed(reference, framing);
            Alignment alignment = Align(reference, framed.Levels);
            if (best is null || alignment.Quality.Support > best.Quality.Support)
            {
                best = alignment with { GridToReduced = alignment.GridToReduced.Then(framed.GridToReduced) };
            }
        }

        return best!;
    }

    /// <summary>Checks the frame band by band against a reference that it was aligned to, whether or not it fitted.</summary>
    public Tear? FindTear(Reference reference, Alignment alignment)
    {
        FramedPyramid framed = Framed(reference, Framing.Candidates(frame.Width, frame.Height, reference.Width, reference.Height)[0]);
        Homography? frameToReference = alignment.Quality.Fits ? framed.GridToReduced.Then(alignment.GridToReduced.Inverse()) : null;
        return TearCheck.Find(reference.Whole, framed.Levels, frameToReference);
    }

    public void Dispose() => workspace.Dispose();

    /// <summary>Aligns a pyramid that has the reference's size; the map leads to its finest level.</summary>
    public static Alignment Align(Reference reference, Plane[] levels)
    {
        Alignment found = Search(reference, levels);
        return found.Quality.Support >= FitQuality.FirmSupport && Distortion(found.GridToReduced) <= Rigid ? found : Unmoved(reference, levels[0], found) ?? found;
    }

    private static Alignment Search(Reference reference, Plane[] levels)
    {
        Alignment near = Descend(reference, levels, CoarseSearch.Near(reference.Levels[^1], levels[^1]));
        if (near.Quality.Support >= FitQuality.FirmSupport && Distortion(near.GridToReduced) <= LargestDistortion)
        {
            return near;
        }

        Homography start = CoarseSearch.Far(reference.Levels[^1], levels[^1]);
        Alignment far = Distortion(start) > LargestDistortion ? DescendWarped(reference, levels, start) : Descend(reference, levels, start);
        bool plausible = far.Quality.Support >= FitQuality.FirmSupport || Strain(far.GridToReduced) <= LargestStrain;
        return plausible && far.Quality.Support > near.Quality.Support ? far : near;
    }

    /// <summary>
    /// The camera's not having moved at all, if that explains far more patches exactly than the map that was found. Things that grow
    /// or creep agree roughly with some turn and zoom, and may outnumber the ground that they stand on.
    /// </summary>
    private static Alignment? Unmoved(Reference reference, Plane frame, Alignment found)
    {
        var scratch = new float[(Patch.Side + (2 * Patch.Apron)) * Patch.Side];
        List<PatchMatch> matches = [];
        List<PatchMatch> Exact(Homography map)
        {
            Match(reference.Patches[0], map, matches, (patch, x, y) => patch.Refine(frame, x, y, scratch));
            return matches.FindAll(match => match.Correlation >= Same && Distance(map.Apply(match.Patch.X, match.Patch.Y), (match.X, match.Y)) < SamePlace
                && !Margins.Contain(match.Patch.Y, frame.Height));
        }

        if (found.Quality.Fits && LargestMove(Homography.Identity, found.GridToReduced, reference) < 1)
        {
            return null;
        }

        List<PatchMatch> still = Exact(Homography.Identity);
        FitQuality quality = QualityOf(matches, Homography.Identity, reference);
        bool isShaken = found.Quality.Support >= 2 * Math.Max(quality.Support, FitQuality.LeastSupport) && Distortion(found.GridToReduced) <= Rigid;
        return !isShaken && still.Count >= 2 * FewestPatches && still.Sum(match => match.Patch.Evidence) > 2 * Exact(found.GridToReduced).Sum(match => match.Patch.Evidence)
            ? new(Homography.Identity, quality with { Support = Math.Max(quality.Support, FitQuality.LeastSupport) })
            : null;
    }

    private static double Distortion(Homography map) => double.Hypot(((map.H11 + map.H22) / 2) - 1, (map.H21 - map.H12) / 2);

    private static double Strain(Homography map) => double.Hypot((map.H11 - map.H22) / 2, (map.H21 + map.H12) / 2);

    private static Alignment DescendWarped(Reference reference, Plane[] levels, Homography atTop)
    {
        using var workspace = new Workspace();
        Homography start = ContrastPyramid.FromLevel(atTop, levels.Length - 1);
        Plane[] warped = [.. levels.Select(workspace.PlaneLike)];
        for (int level = 0; level < levels.Length; level++)
        {
            Warp.Bicubic(levels[level], warped[level], ContrastPyramid.AtLevel(start, level));
        }

        Alignment rest = Descend(reference, warped, Homography.Identity);
        Homography whole = rest.GridToReduced.Then(start);
        return new Alignment(whole, rest.Quality with { Displacement = Displacement(whole, reference) });
    }

    private static Alignment Descend(Reference reference, Plane[] levels, Homography atTop)
    {
        Homography map = ContrastPyramid.FromLevel(atTop, levels.Length - 1);
        List<PatchMatch> matches = [];
        int first = Math.Max(levels.Length - 2, 0);
        for (int level = first; level >= 0; level--)
        {
            Plane plane = levels[level];
            Homography expected = ContrastPyramid.AtLevel(map, level);
            int radius = level == first && levels.Length > 1 ? 3 : level == first ? 2 : 1;
            Match(reference.Patches[level], expected, matches, (patch, x, y) => patch.Search(plane, x, y, radius));
            map = ContrastPyramid.FromLevel(RobustFit.Fit(matches, expected, 0.7 * radius, radius + 1, plane.Width, plane.Height), level);
            if (level == first && !IsPromising(matches, ContrastPyramid.AtLevel(map, level)))
            {
                return new Alignment(map, default);
            }
        }

        var scratch = new float[(Patch.Side + (2 * Patch.Apron)) * Patch.Side];
        for (int step = 0; step < RefiningSteps; step++)
        {
            Match(reference.Patches[0], map, matches, (patch, x, y) => patch.Refine(levels[0], x, y, scratch));
            (Homography before, map) = (map, RobustFit.Fit(matches, map, step == 0 ? 0.1 : 0, 2, reference.Width, reference.Height));
            if (LargestMove(before, map, reference) < Settled)
            {
                break;
            }
        }

        return new Alignment(map, QualityOf(matches, map, reference));
    }

    private static FitQuality QualityOf(List<PatchMatch> matches, Homography map, Reference reference)
    {
        // Patches that have left the frame are not held against it, but a sliver of overlap proves nothing.
        float least = Math.Max(reference.Evidence / 2, FewestPatches * reference.TypicalEvidence);
        float evidence = Math.Max(matches.Sum(match => match.Patch.Evidence), least);
        return new(
            matches.Sum(match => match.Correlation >= Found ? match.Patch.Evidence : 0) / evidence,
            Math.Clamp(matches.Sum(match => match.Correlation * match.Patch.Evidence) / evidence, 0, 1),
            Displacement(map, reference));
    }

    private static bool IsPromising(List<PatchMatch> matches, Homography map) => matches
        .Where(match => match.Correlation >= Found && Distance(map.Apply(match.Patch.X, match.Patch.Y), (match.X, match.Y)) < 1)
        .Sum(match => match.Patch.Evidence) > Promising * matches.Sum(match => match.Patch.Evidence);

    private static void Match(Patch[] patches, Homography expected, List<PatchMatch> matches, Func<Patch, double, double, PatchMatch?> find)
    {
        matches.Clear();
        foreach (Patch patch in patches)
        {
            (double x, double y) = expected.Apply(patch.X, patch.Y);
            if (find(patch, x, y) is { } match)
            {
                matches.Add(match);
            }
        }
    }

    private static double Distance((double X, double Y) first, (double X, double Y) second) => double.Hypot(first.X - second.X, first.Y - second.Y);

    private static double LargestMove(Homography before, Homography after, Reference reference)
    {
        double At(double x, double y) => Distance(before.Apply(x, y), after.Apply(x, y));
        return Math.Max(Math.Max(At(0, 0), At(reference.Width, 0)), Math.Max(At(0, reference.Height), At(reference.Width, reference.Height)));
    }

    public static float Displacement(Homography map, Reference reference)
    {
        (double X, double Y) centre = (reference.Width / 2.0, reference.Height / 2.0);
        return (float)(Distance(centre, map.Apply(centre.X, centre.Y)) / Math.Max(reference.Width, reference.Height));
    }

    private FramedPyramid Framed(Reference reference, Framing framing)
    {
        if (!pyramids.TryGetValue((reference.Width, reference.Height, framing), out FramedPyramid? framed))
        {
            log ??= frame.ToLog(workspace);
            (Plane onGrid, Homography gridToReduced) = framing.Apply(log, reference.Width, reference.Height, workspace);
            pyramids[(reference.Width, reference.Height, framing)] = framed = new(ContrastPyramid.Of(onGrid, workspace), gridToReduced);
        }

        return framed;
    }

    private sealed record FramedPyramid(Plane[] Levels, Homography GridToReduced);
}

using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Registration;

/// <param name="Members">The indexes of the frames that are in it.</param>
/// <param name="Flows">See <see cref="FlowDetection"/>.</param>
/// <param name="HasMarkedLens">See <see cref="LensMarks"/>.</param>
internal sealed record BuiltReference(Reference Reference, int[] Members, bool Flows, bool HasMarkedLens);

/// <summary>
/// Builds a <see cref="Reference"/> as the median contrast of frames registered to the first of them. Shadows and passers-by
/// drop out of the median; sky, water and foliage differ between the frames, and so their patches are trusted little.
/// </summary>
internal static class MedianReference
{
    /// <summary>The trust of a patch in the margins, where an overlay may have gone unnoticed, against one elsewhere.</summary>
    private const float MarginTrust = 0.3f;

    /// <summary>Of the best member's support. A frame with much less is torn, or shows something else.</summary>
    private const float LeastRelativeSupport = 0.4f;

    /// <summary>16-bit steps to one unit of contrast.</summary>
    private const float Steps = 2048;

    /// <param name="frames">The founder, whose pixels the reference keeps, and then frames that may agree with it, in time order.</param>
    /// <param name="unlike">Frames in other light or of other views: what they share with the founder is an overlay.</param>
    /// <param name="ignore">Of any size: 1 where alignment must not look.</param>
    public static BuiltReference Build(IReadOnlyList<ReducedFrame> frames, Cores cores, IReadOnlyList<ReducedFrame>? unlike = null, Plane? ignore = null) =>
        Build(frames, cores, Union(OverlayDetection.Find(frames), OverlayDetection.Find([frames[0], .. unlike ?? []])), ignore, flows: false);

    /// <param name="foreign">1 on what is no part of the firm scene, so that it shows no tear either.</param>
    /// <param name="flows">Whether a flow has been found, and is part of that.</param>
    private static BuiltReference Build(IReadOnlyList<ReducedFrame> frames, Cores cores, Plane foreign, Plane? ignore, bool flows)
    {
        Workspace[] workspaces = [.. frames.Select(_ => new Workspace())];
        try
        {
            ReducedFrame founder = frames[0];
            Plane[] scene = Visible(foreign, workspaces[0]), visible = ignore is null ? scene : Visible(Union(foreign, ignore), workspaces[0]);
            Plane[] own = ContrastPyramid.Of(founder.ToLog(workspaces[0]), workspaces[0]);
            Reference single = Combine([own], scene, visible, founder);
            (int[] members, Homography[] maps) = Members(frames, single, cores);
            if (members.Length == 1)
            {
                return new(single, members, flows, HasMarkedLens: false);
            }

            Homography[]? behindMarks = LensMarks.SceneBehind([.. members.Select(index => frames[index])], maps, wiped => Combine([wiped], visible, visible, founder), cores);
            maps = behindMarks ?? maps;
            var pyramids = new Plane[members.Length][];
            cores.For(members.Length, i => pyramids[i] = i == 0 ? own : Warped(frames[members[i]], maps[i], single, workspaces[members[i]]));
            return !flows && behindMarks is null
                && FlowDetection.Find(ignore is null ? single : Combine([own], scene, scene, founder), [.. pyramids.Zip(maps).Skip(1)], cores) is { } flow
                ? Build(frames, cores, Union(foreign, flow), ignore, flows: true)
                : new(Combine(pyramids, scene, visible, founder), members, flows, behindMarks is not null);
        }
        finally
        {
            Array.ForEach(workspaces, workspace => workspace.Dispose());
        }
    }

    /// <summary>The founder and the frames that agree with it, and the map from its pixels to those of each.</summary>
    private static (int[] Members, Homography[] Maps) Members(IReadOnlyList<ReducedFrame> frames, Reference single, Cores cores)
    {
        var fits = new Alignment[frames.Count];
        fits[0] = new(Homography.Identity, default);
        cores.For(frames.Count - 1, other =>
        {
            using var registration = new PatchRegistration(frames[other + 1]);
            fits[other + 1] = registration.Align(single);
        });

        float[] supports = Array.ConvertAll(fits, fit => fit.Quality.IsNear ? fit.Quality.Support : 0);
        float least = Math.Max(FitQuality.LeastSupport, LeastRelativeSupport * supports.Max());
        int[] members = [.. Enumerable.Range(0, frames.Count).Where(index => index == 0 || supports[index] >= least)];
        return (members, Array.ConvertAll(members, index => fits[index].GridToReduced));
    }

    private static Plane[] Warped(ReducedFrame frame, Homography gridToReduced, Reference like, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane warped = scratch.Plane(like.Width, like.Height);
        Warp.Bicubic(frame.ToLog(scratch), warped, gridToReduced);
        return ContrastPyramid.Of(warped, workspace);
    }

    /// <summary>At the size of the first mask.</summary>
    private static Plane Union(Plane first, Plane second)
    {
        Plane union = second.HasSizeOf(first) ? second.Clone() : Resample.Resize(second, first.Width, first.Height);
        TensorPrimitives.Max(union.Pixels, first.Pixels, union.Pixels);
        return union;
    }

    /// <summary>For each level, 0 wherever the contrast is touched by something hidden, and else 1.</summary>
    private static Plane[] Visible(Plane hidden, Workspace workspace)
    {
        List<Plane> levels = [];
        for (; hidden.Area > 0; hidden = ContrastPyramid.Halve(hidden, workspace))
        {
            Plane visible = workspace.PlaneLike(hidden);
            Morphology.Dilate(hidden, visible, 2);
            for (int i = 0; i < visible.Area; i += Lanes.Count)
            {
                visible.Put(i, Lanes.Ramp(visible.At(i), 0.5f, 0));
            }

            levels.Add(visible);
        }

        return [.. levels];
    }

    private static Reference Combine(Plane[][] pyramids, Plane[] scene, Plane[] visible, ReducedFrame founder)
    {
        var levels = new Plane[pyramids[0].Length];
        Plane[] whole = scene == visible ? levels : new Plane[levels.Length];
        var trusts = new float[levels.Length][];
        for (int level = 0; level < levels.Length; level++)
        {
            Plane[] members = [.. pyramids.Select(pyramid => pyramid[level])];
            Plane median = levels[level] = Median(members), seen = visible[level];
            if (whole != levels)
            {
                whole[level] = new Plane(median.Width, median.Height);
                TensorPrimitives.Multiply(median.Pixels, scene[level].Pixels, whole[level].Pixels);
            }

            TensorPrimitives.Multiply(median.Pixels, seen.Pixels, median.Pixels);
            Plane sum = members[0].Clone();
            foreach (Plane member in members.Skip(1))
            {
                Spans.AddTo(sum.Pixels, member.Pixels);
            }

            trusts[level] = [.. Patch.Grid(median.Width, median.Height).Select(place => TrustOf(members, sum, seen, place.Left, place.Top))];
        }

        return new Reference(levels, whole, trusts, founder.SourceToReduced.Inverse());
    }

    /// <summary>The mean product of two different members, which is near 1 for steady texture and 0 for noise or blank sky.</summary>
    private static float TrustOf(Plane[] members, Plane sum, Plane visible, int left, int top)
    {
        int start = (top * sum.Width) + left, count = members.Length;
        float own = members.Sum(member => Patch.Dot(member, start, member, start));
        float shared = count == 1 ? own : (Patch.Dot(sum, start, sum, start) - own) / (count * (count - 1));
        return Math.Clamp(shared / Patch.Area, 0, 1) * Patch.Clearness(visible, left, top) * (Margins.Contain(top + (Patch.Side / 2), sum.Height) ? MarginTrust : 1);
    }

    /// <summary>Pixel by pixel, of values within ±16.</summary>
    [MethodImpl(Lanes.Kernel)]
    public static Plane Median(Plane[] members)
    {
        if (members.Length == 1)
        {
            return members[0].Clone();
        }

        using var workspace = new Workspace();
        var median = new Plane(members[0].Width, members[0].Height);
        int area = median.Area;
        short[] rows = workspace.Array<short>(members.Length * area), middle = workspace.Array<short>(area);
        for (int member = 0; member < members.Length; member++)
        {
            TensorPrimitives.Multiply(members[member].Pixels, Steps, median.Pixels);
            TensorPrimitives.ConvertSaturating<float, short>(median.Pixels, rows.AsSpan(member * area, area));
        }

        new TemporalMedian(members.Length).Of(rows, area, middle.AsSpan(0, area));
        for (int i = 0; i < area; i++)
        {
            median.Data[i] = middle[i] / Steps;
        }

        return median;
    }
}

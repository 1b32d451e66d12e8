using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Algorithms.Survey;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Builds a reference, and registers it to known ones.</summary>
internal static class ReferenceTask
{
    public static ReferenceResult Run(ReferenceWork work, ITaskContext context)
    {
        FrameRef[] names = [.. work.FramesRead()];
        var frames = new ReducedFrame[names.Length];
        context.Cores.For(frames.Length, i => frames[i] = ReducedFrames.Get(names[i], context));
        Plane? ignore = work.IgnoreMask is { } mask ? MaskFile.Plane(context.Read(mask).ToArray()) : null;
        int sampled = work.Frames.Length;
        (Reference reference, int[] members, bool flows, bool hasMarkedLens) = MedianReference.Build(frames[..sampled], context.Cores, frames[sampled..], ignore);
        context.Write(work.Output, reference.ToBytes());

        using var founder = new PatchRegistration(frames[0]);
        List<Fit> links = [];
        for (int i = 0; i < work.Known.Length; i++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Reference known = RegisterTask.Load(work.Known[i], context);

            // Median against median is the more exact, but only a frame can be brought to another resolution.
            Alignment alignment = known.Levels[0].HasSizeOf(reference.Levels[0])
                ? PatchRegistration.Align(known, reference.Levels)
                : founder.Align(known);
            if (alignment.Quality.Fits || alignment.Quality.IsFaint)
            {
                links.Add(Further(i, reference, known, alignment.Quality) ?? RegisterTask.ToFit(i, known.PoseOf(frames[0].SourceToReduced, alignment), alignment.Quality));
            }

            if (alignment.Quality.IsFirm)
            {
                break;
            }
        }

        return new ReferenceResult([.. members], reference.Substance, [.. links], flows, hasMarkedLens);
    }

    /// <summary>A clearly better link beyond the usual reach, if there is one. A weak link far from the middle may have slipped along a row of houses.</summary>
    private static Fit? Further(int index, Reference reference, Reference known, FitQuality usual)
    {
        const float Clearly = 1.5f;
        if (usual.IsNear || usual.Support * Clearly > 1)
        {
            return null;
        }

        (Homography pose, FitQuality quality) = ReferenceLink.Between(reference, known);
        return quality.Fits && quality.Support > Clearly * usual.Support ? RegisterTask.ToFit(index, pose, quality) : null;
    }
}

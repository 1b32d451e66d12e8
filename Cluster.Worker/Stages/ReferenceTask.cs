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
        (Reference reference, int[] members) = MedianReference.Build(frames[..sampled], context.Cores, frames[sampled..], ignore);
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
                links.Add(RegisterTask.ToFit(i, known.PoseOf(frames[0].SourceToReduced, alignment), alignment.Quality));
            }

            if (alignment.Quality.IsFirm)
            {
                break;
            }
        }

        return new ReferenceResult([.. members], reference.Substance, [.. links]);
    }
}

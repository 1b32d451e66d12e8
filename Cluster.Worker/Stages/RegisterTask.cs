using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Aligns each frame to the best of its references, and checks it for tears.</summary>
internal static class RegisterTask
{
    /// <summary>For a frame that fits nothing. A torn frame is less like its reference, which may so come second.</summary>
    private const int MostTearChecks = 2;

    public static RegisterResult Run(RegisterWork work, ITaskContext context)
    {
        var fits = new FrameFit[work.Items.Length];
        context.Cores.For(fits.Length, i =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            fits[i] = Register(work.Items[i], context);
        });
        return new RegisterResult([.. fits]);
    }

    public static Reference Load(FileRef file, ITaskContext context) => context.Cached(
        $"reference {file.Version} {file.Path}", () => Reference.FromBytes(context.Read(file).ToArray(), file.Path), reference => reference.Bytes);

    public static Fit ToFit(int index, Homography pose, FitQuality quality) =>
        new(index, new Pose([.. pose.ToRows()]), quality.Support, quality.Agreement, quality.Displacement);

    private static FrameFit Register(RegisterItem item, ITaskContext context)
    {
        ReducedFrame frame = ReducedFrames.Get(item.Frame, context);
        using var registration = new PatchRegistration(frame);
        List<(Reference Reference, Alignment Alignment)> tried = [];
        int best = 0;
        foreach (FileRef file in item.References.TakeWhile(_ => tried.Count == 0 || !tried[^1].Alignment.Quality.IsFirm))
        {
            Reference reference = Load(file, context);
            tried.Add((reference, registration.Align(reference)));
            best = tried[^1].Alignment.Quality.Merit > tried[best].Alignment.Quality.Merit ? tried.Count - 1 : best;
        }

        (Reference chosen, Alignment alignment) = tried[best];
        bool fits = alignment.Quality.Fits;
        Tear? tear = (fits ? [tried[best]] : tried.Take(MostTearChecks))
            .Select(attempt => registration.FindTear(attempt.Reference, attempt.Alignment))
            .FirstOrDefault(found => found is not null);
        return new FrameFit(
            item.Frame.Id,
            fits || alignment.Quality.IsFaint ? ToFit(best, chosen.PoseOf(frame.SourceToReduced, alignment), alignment.Quality) : null,
            tear is { } torn ? new FrameTear(torn.Row, torn.Shift) : null);
    }
}

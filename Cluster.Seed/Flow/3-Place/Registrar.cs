using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Has the workers register frames to references, and notes in each frame the best that came of it.</summary>
internal sealed class Registrar(ITaskPool pool, CancellationToken cancellation)
{
    /// <summary>References that a frame is tried against at first. The likeliest nearly always fits.</summary>
    private const int Likely = 3;

    /// <summary>References that are tried before a frame or a new reference is taken to fit none.</summary>
    private const int Possible = 8;

    /// <summary>About a tenth of a second of work, against which a task's cost in messages is small.</summary>
    private const int FramesPerTask = 24;

    /// <summary>Support that a wrong pose near the right one does not get; and, of the longer side, how far two right poses differ.</summary>
    private const float FairSupport = 0.25f, SamePose = 0.001f;

    public static IEnumerable<AtlasReference> LikelyFor(WindowFrame frame, IEnumerable<AtlasReference> references) =>
        references.OrderByDescending(reference => reference.Descriptor.Likeness(frame.Descriptor)).Take(Likely);

    /// <summary>Also finds the references of a camera that has been nudged, at some fifty times the cost.</summary>
    public static IEnumerable<AtlasReference> PossibleFor(WindowFrame frame, IEnumerable<AtlasReference> references) =>
        references.OrderByDescending(reference => reference.Descriptor.LikenessIfNudged(frame.Descriptor)).Take(Possible);

    /// <summary>Leaves out the frames that are settled, and the references that a frame has been tried against.</summary>
    public Task RegisterAsync(IEnumerable<WindowFrame> frames, Func<WindowFrame, IEnumerable<AtlasReference>> candidates) => Task.WhenAll(frames
        .Where(frame => frame.IsOpen)
        .Select(frame => new Attempt(frame, [.. candidates(frame).Where(reference => frame.Tried.Add(reference.Id))]))
        .Where(attempt => attempt.References.Length > 0)
        .Chunk(FramesPerTask)
        .ToArray()
        .Select(RunAsync));

    /// <summary>
    /// Whether a fair fit to an older reference puts the frame elsewhere. The newer one then holds something large that moves, such as
    /// a lorry, and the better fit follows that.
    /// </summary>
    private static bool Overrules(ReferenceFit held, ReferenceFit newer, Canvas size)
    {
        (double x, double y) = held.ToCanvas.Apply(size.Width / 2.0, size.Height / 2.0);
        (double newX, double newY) = newer.ToCanvas.Apply(size.Width / 2.0, size.Height / 2.0);
        return held.Quality is { IsNear: true, Support: >= FairSupport } && held.Reference.View == newer.Reference.View
            && held.Reference.Id < newer.Reference.Id && double.Hypot(x - newX, y - newY) > SamePose * Math.Max(size.Width, size.Height);
    }

    private async Task RunAsync(Attempt[] attempts)
    {
        var work = new RegisterWork(
            [.. attempts.Select(attempt => new RegisterItem(attempt.Frame.Frame, [.. attempt.References.Select(reference => reference.File)]))]);
        TaskOutcome outcome = await pool.RunAsync(work, cancellation);
        Attempt AttemptOf(long id) => Array.Find(attempts, attempt => attempt.Frame.Frame.Id == id)!;
        foreach (FrameFailure failure in outcome.Failures)
        {
            AttemptOf(failure.FrameId).Frame.Failure = failure.Cause;
        }

        foreach (FrameFit result in outcome.Results.Cast<RegisterResult>().SelectMany(result => result.Frames))
        {
            (WindowFrame frame, AtlasReference[] references) = AttemptOf(result.FrameId);
            ReferenceFit? fit = result.Fit is null ? null : ReferenceFit.From(result.Fit, references);
            if (fit is { Quality.Fits: false })
            {
                (frame.GlimpsedView, fit) = (fit.Reference.View, null);
            }

            if (frame.Fit is null || (fit?.Quality.Merit > frame.Fit.Quality.Merit && !Overrules(frame.Fit, fit, frame.Size)))
            {
                (frame.Fit, frame.Tear) = (fit, fit is null ? frame.Tear ?? result.Tear : result.Tear);
            }
        }
    }

    private sealed record Attempt(WindowFrame Frame, AtlasReference[] References);
}

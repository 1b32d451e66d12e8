using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The look of a camera, which may be none; or why it could not be found.</summary>
/// <param name="Key">Zero if there is no look.</param>
internal sealed record CameraLook(Look? Look, long Key, string? Failure)
{
    public static CameraLook None { get; } = new(null, 0, null);
}

/// <summary>The subsequence that another fades from.</summary>
/// <param name="OtherLook">That of its camera, if it was taken by another.</param>
internal sealed record Predecessor(BackdropFiles Files, CameraLook? OtherLook);

/// <summary>
/// Walks along each view and takes its subsequences through reconstruction and relighting as soon as no
/// frame can join them any more. What is up to date is passed over.
/// </summary>
internal sealed class Renderer(Ledger ledger, IJobPool pool, JobSettings settings, StoredSettings stored, CancellationToken cancellation)
{
    /// <summary>Compute threads that one subsequence keeps busy, counting the wait for its reflectance.</summary>
    private const int SlotsPerSubsequence = 2;

    /// <summary>The subsequences before its own in which a frame's look-alikes are sought. A busy camera has one for each day.</summary>
    private const int LookAlikeDepth = 8;

    private readonly Reconstructor reconstructor = new(ledger, pool, settings, stored.Hide, cancellation);
    private readonly Relighter relighter = new(ledger, pool, settings, stored, cancellation);
    private readonly InFlight subsequences = new(() => 1 + Math.Max(1, pool.Slots / SlotsPerSubsequence));
    private readonly Dictionary<int, Walk> walks = [];

    /// <summary>Starts all that is settled before the frontier. It waits for room, and so holds back whoever places frames.</summary>
    public async Task AdvanceAsync(long frontier)
    {
        foreach (View view in ledger.Subsequences.Views())
        {
            while (NextSettled(view.Id, frontier) is Subsequence next)
            {
                await subsequences.StartAsync(() => RenderAsync(next, view.Canvas));
            }
        }
    }

    public Task FinishAsync() => subsequences.DrainAsync();

    private Subsequence? NextSettled(int view, long frontier)
    {
        SubsequenceRecords records = ledger.Subsequences;
        ViewFrame? After(long position) => records.FramesFrom(view, position + 1).FirstOrDefault();

        if (After(walks.GetValueOrDefault(view)?.Position ?? 0)?.Subsequence is not long id || records.Get(id) is not { IsOpen: false } next)
        {
            return null;
        }

        // A frame that is placed next to a subsequence opens it again, unless a later frame stands between.
        return frontier == long.MaxValue || After(records.LastPosition(id))?.Position < frontier ? next : null;
    }

    private async Task RenderAsync(Subsequence subsequence, Canvas canvas)
    {
        Walk? before = walks.GetValueOrDefault(subsequence.View);
        bool sameCamera = before is not null && subsequence.CameraChange is null;
        Task<ProvidedReflectance> provided = reconstructor.ProvideAsync(subsequence, canvas);
        Task<CameraLook> look = sameCamera ? before!.Look : FindLookAsync(subsequence.Id, provided, before);
        Task<ProvidedReflectance>[] earlier = sameCamera ? [before!.Provided, .. before.Earlier.Take(LookAlikeDepth - 1)] : [];
        walks[subsequence.View] = new Walk(ledger.Subsequences.LastPosition(subsequence.Id), provided, earlier, look);

        BackdropFiles?[] files = Array.ConvertAll(await Task.WhenAll(earlier), each => each.BackdropFiles);
        Predecessor? previous = before is not null && await before.Provided is { BackdropFiles: { } last } ? new(last, sameCamera ? null : await before.Look) : null;
        await relighter.RelightAsync(
            subsequence, canvas, await provided, previous, [.. files.Select(each => each?.Statistics).OfType<FileRef>()], await look);
    }

    /// <summary>A view's first camera is white-balanced if that was asked for; a later one is matched to its forerunner.</summary>
    private async Task<CameraLook> FindLookAsync(long subsequence, Task<ProvidedReflectance> provided, Walk? before)
    {
        BackdropFiles? forerunner = before is null ? null : (await before.Provided).BackdropFiles;
        CameraLook forerunnerLook = before is null ? CameraLook.None : await before.Look;
        string? balance = forerunner is null ? settings.Balance : null;
        if (forerunner is null && balance is null)
        {
            return CameraLook.None;
        }

        if (await provided is not { BackdropFiles: BackdropFiles own })
        {
            return (await provided).Failure is { } cause ? new(null, 0, $"the first subsequence of its camera failed: {cause}") : forerunnerLook;
        }

        long key = WorkKey.Of(WorkKey.LookVersion, own.Reflectance.Version, balance, forerunner?.Reflectance.Version, forerunnerLook.Key);
        if (ledger.Products.Look(subsequence, key) is Look known)
        {
            return new(known, key, null);
        }

        var work = new LookWork(own, balance, forerunner, forerunnerLook.Look);
        TaskOutcome outcome = await pool.RunAsync(work, new LookEntry(subsequence, key), cancellation);
        return outcome.Results is [LookResult result] ? new(result.Look, key, null) : new(null, 0, outcome.Cause);
    }

    /// <summary>The latest subsequence that was started in a view.</summary>
    private sealed record Walk(long Position, Task<ProvidedReflectance> Provided, Task<ProvidedReflectance>[] Earlier, Task<CameraLook> Look);
}

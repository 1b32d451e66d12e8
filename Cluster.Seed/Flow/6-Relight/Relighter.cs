using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Makes those products of a subsequence's frames that are missing or out of date.</summary>
internal sealed class Relighter(
    Ledger ledger, IJobPool pool, JobSettings settings, StoredSettings stored, CancellationToken cancellation)
{
    /// <summary>Four frames of full HD: long enough to be worth a message and a commit, short enough to share out evenly.</summary>
    private const long BatchPixels = 8_400_000;

    private const int LargestBatch = 32;

    /// <summary>One task runs while a remote worker fetches the next and hands back the last.</summary>
    private const int TasksPerSlot = 3;

    private readonly ProductRecords records = ledger.Products;

    /// <param name="earlier">
    /// The statistics in which look-alikes are sought besides its own. No key names them: a frame keeps the look-alikes that it was
    /// given, so that a change in the past does not redo all that follows.
    /// </param>
    public async Task RelightAsync(
        Subsequence subsequence, Canvas canvas, ProvidedReflectance provided, Predecessor? previous, ImmutableArray<FileRef> earlier, CameraLook look)
    {
        if (provided.BackdropFiles is not BackdropFiles files || look.Failure is not null)
        {
            string cause = provided.Failure ?? look.Failure ?? "";
            ledger.Change(() => records.Frames(subsequence.Id)
                .ForEach(frame => records.Fail(frame.Frame.Id, FailureReason.Reconstructing, cause)));
            return;
        }

        long finishKey = WorkKey.Of(look.Key, settings.Denoise);
        long renderedKey = WorkKey.Of(stored.RenderingKey, files.Reflectance.Version, previous?.Files.Reflectance.Version, finishKey);
        if (records.IsRendered(subsequence.Id, renderedKey))
        {
            return;
        }

        List<RelightOrder> orders = [];
        ledger.Change(() =>
        {
            records.SetRendered(subsequence.Id, renderedKey);
            orders.AddRange(records.Frames(subsequence.Id)
                .Select(frame => Review(frame, subsequence.View, files, previous, finishKey))
                .OfType<RelightOrder>());
        });

        (ViewMask? hidden, ViewMask? spared) = (ledger.Views.MaskOn(subsequence.View, stored.Hide), ledger.Views.MaskOn(subsequence.View, stored.Protect));
        var batches = new InFlight(() => TasksPerSlot * pool.Slots);
        foreach (RelightOrder[] batch in orders.Chunk((int)Math.Clamp(BatchPixels / canvas.Width / canvas.Height, 1, LargestBatch)))
        {
            var work = new RelightWork(
                canvas, provided.Method, files, batch.Any(order => order.Item.Fade > 0) ? previous?.Files : null, settings.KeepsShadows ? [] : earlier, look.Look,
                provided.InvariantAngle, stored.ChromagenicModel, settings.Denoise, settings.KeepsShadows,
                [.. batch.Select(order => order.Item)], previous?.OtherLook is { } other ? other.Look ?? Look.Neutral : null, hidden, spared);
            await batches.StartAsync(() => pool.RunAsync(work, new RelightEntry(batch, finishKey), cancellation));
        }

        await batches.DrainAsync();
    }

    /// <summary>
    /// Orders a frame's products that are missing or stale. Nothing is deleted before its replacement is there, so those that are no
    /// longer asked for are kept up to date too.
    /// </summary>
    private RelightOrder? Review(FrameProducts frame, int view, BackdropFiles files, Predecessor? previous, long finishKey)
    {
        float fade = previous is null ? 0 : frame.Fade;
        FrameRef? filtered = frame.Filtered;
        long lightsKey = WorkKey.Of(
            WorkKey.RelightVersion, WorkKey.RelightingWeights, settings.KeepsShadows, files.Reflectance.Version, fade,
            fade > 0 ? previous!.Files.Reflectance.Version : null, fade > 0 ? previous!.OtherLook?.Key : null,
            filtered?.Source, filtered?.Version, filtered is null ? null : stored.ChromagenicModel?.Version, frame.Time?.Offset,
            stored.Protect?.Version, stored.Hide?.Version);

        Products present = frame.Paths.Present();
        Products current = frame.IsOutdated ? present & Products.Unlit
            : frame.LightsKey != lightsKey ? Products.None
            : frame.FinishKey != finishKey ? present & ~Products.Clean : present;
        ProductPaths names = OutputNames.OfFrame(frame.Frame.Id, frame.Frame.Source, frame.Time?.Time, view, settings.IsLossless);
        Products inOtherFormat = ProductPaths.From(
            i => frame.Paths.Each()[i] is { } path && Path.GetExtension(path) != Path.GetExtension(names.Each()[i]) ? path : null).Present();
        current &= ~(inOtherFormat & settings.Products);
        Products missing = (settings.Products | present) & ~current;
        bool isDone = missing == Products.None && frame.LightsKey == lightsKey;
        string status = isDone ? FrameStatus.Ok : FrameStatus.Placed;
        if (current != present || status != frame.Status)
        {
            records.Reopen(frame.Frame.Id, status, lightsKey, finishKey);
        }

        ProductPaths paths = names.Only(missing);
        long[]? lookAlikes = frame.LightsKey == lightsKey ? frame.LookAlikes : null;
        return isDone ? null : new(new(frame.Frame, frame.Pose, fade, filtered, paths, frame.Time?.Time, frame.Time?.Offset, lookAlikes), lightsKey);
    }
}

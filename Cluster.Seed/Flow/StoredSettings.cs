using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A job's settings as tasks refer to them, once the ledger has dropped whatever was made with other settings.</summary>
/// <param name="RenderingKey">Of all the settings that products depend on.</param>
internal sealed record StoredSettings(ViewSettings Views, FileRef? ChromagenicModel, long RenderingKey)
{
    public static StoredSettings Adopt(JobSettings settings, Place? place, Ledger ledger, OutputFolder folder)
    {
        FileRef? mask = CopyForWorkers(settings.IgnoreMask, "ignore-mask", folder);
        FileRef? model = CopyForWorkers(settings.ChromagenicModel, "chromagenic-model.json", folder);
        long renderingKey = WorkKey.Of(
            WorkKey.ReconstructVersion, WorkKey.LookVersion, WorkKey.RelightVersion, WorkKey.ScreeningWeights, WorkKey.RelightingWeights,
            settings.Method, (int)settings.Products, settings.Balance, settings.Denoise, settings.KeepsShadows, model?.Version, settings.Scan.Zones, settings.IsLossless);
        long placementKey = place is null
            ? WorkKey.Of(ViewPlanner.Version, mask?.Version)
            : WorkKey.Of(ViewPlanner.Version, mask?.Version, place, settings.Scan.Zones);
        ledger.Change(() =>
        {
            if (Replace(ledger, Fact.PlacementKey, WorkKey.Text(placementKey)))
            {
                ledger.Placements.ForgetAll();
            }

            string[] kept = ledger[Fact.Keep]?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];
            if (Replace(ledger, Fact.Keep, string.Join(',', settings.Keep.Order(StringComparer.Ordinal))))
            {
                settings.Keep.Except(kept).ToList().ForEach(ledger.Placements.ForgetSkipped);
                kept.Except(settings.Keep).ToList().ForEach(ledger.Placements.ForgetKept);
            }

            if (Replace(ledger, Fact.RenderingKey, WorkKey.Text(renderingKey)))
            {
                ledger.Products.ReopenAll();
            }
        });
        return new(new ViewSettings(settings.Keep, mask), model, renderingKey);
    }

    /// <summary>Returns whether the fact has changed, and then marks the job as unfinished.</summary>
    private static bool Replace(Ledger ledger, string fact, string value)
    {
        if (ledger[fact] == value)
        {
            return false;
        }

        ledger[fact] = value;
        ledger.MarkUnfinished();
        return true;
    }

    private static FileRef? CopyForWorkers(byte[]? bytes, string name, OutputFolder folder)
    {
        if (bytes is null)
        {
            return null;
        }

        var file = new FileRef($"{OutputFolder.Private}/{name}", WorkKey.Text(WorkKey.Of(bytes)));
        folder.Write(file.Path, stream => stream.Write(bytes));
        return file;
    }
}

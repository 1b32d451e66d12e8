using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A job's settings as tasks refer to them, once the ledger has reopened whatever was made with other settings.</summary>
/// <param name="RenderingKey">Of all the settings that products depend on.</param>
internal sealed record StoredSettings(ViewSettings Views, FileRef? ChromagenicModel, FileRef? Protect, FileRef? Hide, long RenderingKey)
{
    /// <summary>The settings with the mask that the folder hides by, unless another was given or it is lifted.</summary>
    public static JobSettings WithLastingMask(JobSettings settings, Ledger ledger, Action<string> warn)
    {
        if (settings is not { HideMask: null, LiftsHide: false } || ledger[Fact.Hide] is not { Length: > 0 } copy)
        {
            return settings;
        }

        Setting hide = SettingsTable.All.First(setting => setting.Name == SettingsTable.Hide);
        settings = hide.Apply(settings, [SettingsRecord.Resolved(hide, copy, ledger.Folder.Root)]);
        warn($"{hide.Flag} is not given, but the folder's mask stays in force; {hide.Flag} {Setting.None} lifts it.");
        return settings;
    }

    /// <summary>Records the settings and reopens what they change. Call it within a transaction.</summary>
    public static StoredSettings Adopt(JobSettings settings, Place? place, Ledger ledger)
    {
        FileRef? Copy(string name, byte[]? bytes)
        {
            FileRef? file = bytes is null ? null : SettingsRecord.CopyOf(name, bytes);
            if (file is not null && !ledger.Folder.Has(file.Path))
            {
                ledger.Folder.Write(file.Path, stream => stream.Write(bytes));
            }

            return file;
        }

        FileRef? ignore = Copy("ignore", settings.IgnoreMask), protect = Copy("protect", settings.ProtectMask), hide = Copy(SettingsTable.Hide, settings.HideMask);
        FileRef? model = Copy("model", settings.Filtered is null ? null : settings.ChromagenicModel ?? Algorithms.ChromagenicModel.Generic.ToJson());
        var stored = new StoredSettings(new(settings.Keep, ignore) { Aligns = settings.Aligns }, model, protect, hide, WorkKey.Of(
            WorkKey.ReconstructVersion, WorkKey.LookVersion, WorkKey.RelightVersion, WorkKey.ScreeningWeights, WorkKey.RelightingWeights, settings.Method,
            (int)settings.Products, settings.Balance, settings.Denoise, settings.KeepsShadows, model?.Version, settings.Scan.Zones, settings.IsLossless,
            protect?.Version, hide?.Version));

        stored.ReopenPlacements(place, settings.Scan.Zones, ledger);
        if (ledger.Replace(Fact.RenderingKey, WorkKey.Text(stored.RenderingKey)))
        {
            ledger.Products.ReopenAll();
        }

        ledger.Discard((SettingsRecord.FromJson(ledger[Fact.Settings])?.Copies ?? [EarlierSettings.IgnoreMask, EarlierSettings.Model])
            .Except(new[] { ignore, protect, hide, model }.Select(file => file?.Path ?? "")));
        ledger[Fact.Settings] = SettingsRecord.Of(settings).ToJson();
        return stored;
    }

    private void ReopenPlacements(Place? place, Zones? zones, Ledger ledger)
    {
        object?[] ofViews = Views.Aligns ? [ViewPlanner.Version, Views.IgnoreMask?.Version] : [ViewPlanner.Version, "unaligned"];
        string viewsKey = WorkKey.Text(WorkKey.Of(ofViews));

        // A place changes how frames are judged, and not where they lie. Earlier versions kept one key for both.
        bool keepsViews = ledger[Fact.ViewsKey] is { } known ? known == viewsKey : place is not null;
        ledger[Fact.ViewsKey] = viewsKey;
        if (ledger.Replace(Fact.PlacementKey, place is null ? viewsKey : WorkKey.Text(WorkKey.Of([.. ofViews, place, zones]))))
        {
            ledger.Placements.ForgetAll(keepsViews);
            if (Views.IgnoreMask is { } ignore)
            {
                ReferenceMasking.Ignore(ledger, ignore);
            }
        }

        string[] kept = ledger[Fact.Keep]?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (ledger.Replace(Fact.Keep, string.Join(',', Views.Keep.Order(StringComparer.Ordinal))))
        {
            Views.Keep.Except(kept).ToList().ForEach(ledger.Placements.ForgetSkipped);
            kept.Except(Views.Keep).ToList().ForEach(ledger.Placements.ForgetKept);
        }

        if (ledger.Replace(Fact.Hide, Hide?.Path ?? ""))
        {
            ledger.Placements.ForgetSkipped(Withholding.Reason);
        }
    }
}

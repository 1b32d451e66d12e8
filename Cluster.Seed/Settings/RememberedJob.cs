using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>The archive and the settings with which an output folder was last brought up to date.</summary>
/// <param name="Start">Has the archive, and no other setting.</param>
/// <param name="IsPartial">Whether an earlier version made the folder, so that <see cref="EarlierSettings.Unknown"/> are missing.</param>
internal sealed record RememberedJob(string Folder, JobSettings Start, SettingsRecord Record, bool IsPartial)
{
    /// <summary>Where the job found its archive, and where that would be if both folders were moved together.</summary>
    public static string[] ArchivePlaces(LedgerSnapshot ledger, string folder) =>
        [.. new[] { ledger[Fact.Archive], ledger[Fact.ArchiveRelative] is { } relative ? Path.Combine(folder, relative) : null }.OfType<string>().DefaultIfEmpty("?")];

    /// <param name="movedArchive">Where the user says that the archive is now.</param>
    /// <exception cref="InputException">The folder is no job's, remembers nothing, or its archive cannot be found.</exception>
    public static RememberedJob Read(string folder, string? movedArchive = null)
    {
        (string[] places, string? json, string? filtered) = LedgerSnapshot.Read(folder, ledger => (ArchivePlaces(ledger, folder), ledger[Fact.Settings], ledger[Fact.Filtered]));
        var start = new JobSettings(Archives.Existing(movedArchive ?? Array.Find(places, Archives.MayExist)
            ?? throw new InputException($"The archive of {folder} is no longer at {places[0]}; mount it, or say where it is with `evenlight update {folder} --archive PATH`.")));
        return SettingsRecord.FromJson(json) is { } record ? new(folder, start, record, IsPartial: false)
            : EarlierSettings.Record(start, folder, filtered) is { } earlier ? new(folder, start, earlier, IsPartial: true)
            : throw new InputException($"{folder} does not remember its settings; give them once more to `evenlight run`.");
    }
}

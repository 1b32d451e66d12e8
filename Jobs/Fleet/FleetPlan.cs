using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Jobs;

/// <param name="Name">Within the camera's folder.</param>
/// <param name="Flags">As they were written, to tell whether they have changed.</param>
internal sealed record FilmPlan(string Name, string Flags, TimelapseOptions Options);

/// <summary>What a fleet's file says of one camera. Its paths are full ones.</summary>
/// <param name="Values">Of its settings, by name. They are read anew for each run, since a mask may have been redrawn.</param>
internal sealed record CameraPlan(
    string Name, string Folder, string Archive, string ArchiveAsNamed, IReadOnlyDictionary<string, string[]> Values, bool Prunes, TimeSpan? StaleAfter, FilmPlan? Film)
{
    /// <summary>The same for two plans that mean the same.</summary>
    public string Signature => string.Join('\n', [Folder, Archive, $"{Prunes} {StaleAfter} {Film?.Flags}", .. Values.Select(each => $"{each.Key} {string.Join('\0', each.Value)}").Order(StringComparer.Ordinal)]);

    /// <summary>Besides the archive: what a new run follows a change of.</summary>
    public IEnumerable<string> OtherInputs => SettingsTable.All.Where(setting => setting.IsPath).SelectMany(setting => Values.GetValueOrDefault(setting.Name, []))
        .Append(Path.Combine(Folder, CorrectionFile.FileName));

    public JobSettings Settings() => SettingsTable.Apply(new(Archives.Existing(Archive)) { Prune = Prunes }, Values);
}

/// <param name="Out">The full path of the folder that holds the cameras' own.</param>
internal sealed record FleetPlan(string Out, IReadOnlyList<CameraPlan> Cameras);

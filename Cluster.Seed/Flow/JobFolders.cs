namespace Evenlight.Seed;

/// <summary>Where a job's tasks read and write.</summary>
/// <param name="FilteredArchive">The exposures through the chromagenic filter, if there are any.</param>
internal sealed record JobFolders(string Output, string Archive, string? FilteredArchive = null)
{
    /// <summary>Its name in a fleet.</summary>
    public string? Camera { get; init; }

    /// <summary>As a fleet's file has it, by which workers find it on their mounts.</summary>
    public string? ArchiveAsNamed { get; init; }
}

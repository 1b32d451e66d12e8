namespace Evenlight.Seed;

/// <summary>Where a job's tasks read and write.</summary>
/// <param name="FilteredArchive">The exposures through the chromagenic filter, if there are any.</param>
internal sealed record JobFolders(string Output, string Archive, string? FilteredArchive = null);

namespace Evenlight.Seed;

/// <summary>The names in the ledger's <c>facts</c> table.</summary>
internal static class Fact
{
    /// <summary>The archive's full path at the last run.</summary>
    public const string Archive = "archive";

    /// <summary>The same path relative to the output folder, for when both were moved together.</summary>
    public const string ArchiveRelative = "archive_relative";

    /// <summary>How the frames' times were found, in words.</summary>
    public const string TimeRule = "time_rule";

    /// <summary><c>running</c> (also after a kill), <c>done</c> or <c>failed</c>.</summary>
    public const string State = "state";

    /// <summary>A number that changes whenever frames are deleted, which their revisions cannot show.</summary>
    public const string Deletions = "deletions";

    /// <summary>When the last run that had work to do began, in ISO 8601.</summary>
    public const string Started = "started";

    /// <summary>When that run ended.</summary>
    public const string Finished = "finished";
}

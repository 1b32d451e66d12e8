namespace Evenlight.Seed;

/// <summary>The names in the ledger's <c>facts</c> table.</summary>
internal static class Fact
{
    /// <summary>The archive's full path at the last run.</summary>
    public const string Archive = "archive";

    /// <summary>The same path relative to the output folder, for when both were moved together. For a bucket it is never consulted.</summary>
    public const string ArchiveRelative = "archive_relative";

    /// <summary>The full path of the archive of filtered exposures; empty if there was none.</summary>
    public const string Filtered = "filtered";

    /// <summary>Present in a ledger that began in version 1, whose fingerprints are of the pixels that libvips gives. Later ones must match them.</summary>
    public const string LibvipsFingerprints = "libvips_fingerprints";

    /// <summary>How the frames' times were found, in words.</summary>
    public const string TimeRule = "time_rule";

    /// <summary>The place that EXIF gave, to a tenth of a degree, as latitude and longitude with a comma between; empty if it gave none.</summary>
    public const string ExifPlace = "exif_place";

    /// <summary><c>running</c> (also after a kill), <c>done</c> or <c>failed</c>.</summary>
    public const string State = "state";

    /// <summary>A number that changes whenever frames are deleted, which their revisions cannot show.</summary>
    public const string Deletions = "deletions";

    /// <summary>When the last run that had work to do began, in ISO 8601.</summary>
    public const string Started = "started";

    /// <summary>When that run ended.</summary>
    public const string Finished = "finished";

    /// <summary>The key of the settings that every frame's view and pose depend on.</summary>
    public const string PlacementKey = "placement_key";

    /// <summary>The key of those among them that the views' references depend on.</summary>
    public const string ViewsKey = "views_key";

    /// <summary>The <see cref="SettingsRecord"/> of the last run, as JSON.</summary>
    public const string Settings = "settings";

    /// <summary>The path of the copy of the mask that hides an area; empty if there is none.</summary>
    public const string Hide = "hide";

    /// <summary>The same once no picture in the folder shows that area any more.</summary>
    public const string Hidden = "hidden";

    /// <summary>The reasons that were not to skip a frame, with commas between.</summary>
    public const string Keep = "keep";

    /// <summary>The key of the settings that products depend on.</summary>
    public const string RenderingKey = "rendering_key";

    /// <summary>A digest of the names of all outputs when the last run ended.</summary>
    public const string OutputDigest = "output_digest";
}

using System.Collections.Immutable;
using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>What the user asked of a job.</summary>
/// <param name="Archive">A full path, or a bucket's address.</param>
internal sealed record JobSettings(string Archive)
{
    public ScanOptions Scan { get; init; } = new();

    /// <summary>Absent to take it from EXIF, if that has one. No more of it is kept than <see cref="Place.Coarse"/>.</summary>
    public Place? Place { get; init => field = value?.Coarse; }

    public Products Products { get; init; } = Products.Default;

    public ReflectanceMethod Method { get; init; } = ReflectanceMethod.Anchored;

    /// <summary>The reasons that are not to skip a frame.</summary>
    public ImmutableHashSet<string> Keep { get; init; } = [];

    /// <summary>The bytes of an image that is white where alignment must not look.</summary>
    public byte[]? IgnoreMask { get; init; }

    /// <summary>The same for where the scene is only graded.</summary>
    public byte[]? ProtectMask { get; init; }

    /// <summary>The same for where every picture is black. A folder that has one keeps it, unless <see cref="LiftsHide"/>.</summary>
    public byte[]? HideMask { get; init; }

    public bool LiftsHide { get; init; }

    /// <summary>False to take the camera to be steady.</summary>
    public bool Aligns { get; init; } = true;

    /// <summary>The name of a white balance method.</summary>
    public string? Balance { get; init; }

    /// <summary>Whether frames are only aligned and graded, with nothing removed.</summary>
    public bool KeepsShadows { get; init; }

    /// <summary>Whether all products are PNG files.</summary>
    public bool IsLossless { get; init; }

    public bool Denoise { get; init; }

    /// <summary>The full path of the archive of filtered exposures.</summary>
    public string? Filtered { get; init; }

    /// <summary>The most time between a frame and its filtered exposure.</summary>
    public TimeSpan PairWithin { get; init; } = FramePairing.DefaultTolerance;

    /// <summary>The bytes of a chromagenic model for the pairs. Absent for the generic one.</summary>
    public byte[]? ChromagenicModel { get; init; }

    public bool Watch { get; init; }

    /// <summary>Whether frames whose originals are gone stay in the tables.</summary>
    public bool Retain { get; init; }

    /// <summary>Whether the results of such frames are deleted, even when most of the archive is gone.</summary>
    public bool Prune { get; init; }
}

namespace Evenlight.Seed;

/// <summary>A view, named by one of its frames. The number serves if that frame has gone.</summary>
internal sealed record NamedView(int Number, string Source);

/// <summary>One thing that the user has said of a folder's frames.</summary>
/// <param name="Number">Counts from 1, and is never used again.</param>
/// <param name="Kind"><see cref="Keep"/> or <see cref="Skip"/>, with a <paramref name="Source"/>; or <see cref="Merge"/>, with two <paramref name="Views"/>.</param>
/// <param name="Views">The second joins the first.</param>
internal sealed record Correction(int Number, string Kind, string? Source = null, NamedView[]? Views = null)
{
    public const string Keep = "keep", Skip = "skip", Merge = "merge-views";

    /// <summary>The reason of a frame that the user has skipped.</summary>
    public const string SkipReason = "corrected";

    /// <summary>Whether a frame that was skipped for this reason can be kept. One that does not decode cannot, nor one that is withheld.</summary>
    public static bool CanKeep(string reason) => reason is PlacementRecords.Duplicate or SkipReason || Algorithms.Judging.SkipReason.All.Contains(reason);

    public override string ToString() => $"{Number}  {Kind} {Source ?? string.Join(',', Views!.Select(view => view.Number))}";
}

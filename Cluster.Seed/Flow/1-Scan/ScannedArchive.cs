using System.Collections;
using Evenlight.Algorithms.Judging;

namespace Evenlight.Seed;

/// <summary>Where an archive's order comes from.</summary>
internal enum TimeRule
{
    Format,
    Names,
    Exif,
    NaturalOrder,
    FileTimes,
}

/// <summary>An archive's files in time order, those without a time last.</summary>
internal sealed class ScannedArchive(FileTable files, int[] order) : IReadOnlyList<ScannedFile>
{
    public required TimeRule Rule { get; init; }

    /// <inheritdoc cref="Timing.HasHours"/>
    public required bool HasHours { get; init; }

    /// <summary>Where EXIF says that the camera stands.</summary>
    public required Place? Place { get; init; }

    /// <summary>What to tell a user for whom no frame was chosen: the times that there are, or how to unpack what there is. May be empty.</summary>
    public required string Advice { get; init; }

    /// <summary>The rule as one sentence.</summary>
    public required string Explanation { get; init; }

    /// <summary>Sentences that the user should see: a guess that was made, a part that could not be read.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The folders and packs that could not be listed whole; an empty one is the archive itself. Frames within them are unknown, not deleted.</summary>
    public required IReadOnlyList<string> Unreadable { get; init; }

    /// <summary>How many files or folders were left out, by kind.</summary>
    public required IReadOnlyDictionary<string, int> LeftOut { get; init; }

    public int Count => order.Length;

    public ScannedFile this[int index] => files.Describe(order[index]);

    public IEnumerator<ScannedFile> GetEnumerator() => order.Select(files.Describe).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>One run of one job. Whatever a worker keeps of a task is kept under it, since two jobs may have files of one name.</summary>
/// <param name="Id">Also the name of a file by which a mount of its output folder is recognised.</param>
/// <param name="Number">Within its seed.</param>
/// <param name="Camera">Its name in a fleet.</param>
/// <param name="Archive">As the fleet's file names it.</param>
[MemoryPackable]
internal sealed partial record JobTag(Guid Id, long Number, string? Camera, string? Archive);

/// <summary>What a remote worker fetches first for a task.</summary>
/// <param name="Sums">For a worker with a mount: the checksum of each frame that the task may read, or zero where the seed has none.</param>
[MemoryPackable]
internal sealed partial record Briefing(JobTag Job, Work Work, ImmutableArray<UInt128> Sums);

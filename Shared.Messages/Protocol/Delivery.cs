using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>What a worker hands back last.</summary>
/// <param name="Staged">The outputs that it did not upload, since it has written them durably into its mount of the output folder.</param>
[MemoryPackable]
internal sealed partial record Delivery(WorkResult Result, ImmutableArray<StagedOutput> Staged);

/// <param name="Index">Among the task's outputs.</param>
internal readonly record struct StagedOutput(int Index, int Bytes);

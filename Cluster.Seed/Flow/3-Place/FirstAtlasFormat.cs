using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Seed;

/// <summary><see cref="AtlasState"/> as version 1 stored it.</summary>
[MemoryPackable]
internal sealed partial record FirstAtlasState(
    ImmutableArray<View> Views, ImmutableArray<StoredFootprint> Latest, long Placed, Dictionary<int, long> LastUse, int LatestView, FirstSolarClock Clock)
{
    public AtlasState Upgraded() => new(Views, Latest, Placed, LastUse, LatestView);
}

internal readonly record struct FirstSolarClock(double Cos, double Sin, double Frames);

/// <summary><see cref="AtlasReference"/> as version 1 stored it.</summary>
/// <param name="Description">A byte, then measures as floats, and last the descriptor.</param>
[MemoryPackable]
internal sealed partial record FirstAtlasReference(
    int Id, int View, FileRef File, StoredFootprint Founder, byte[] Description, float Unevenness, bool IsStill, bool IsDoubtful)
{
    private const int Smeared = 8, Sharpness = 14, Structure = 16;

    public AtlasReference Upgraded()
    {
        float Measure(int index) => MemoryMarshal.Read<float>(Description.AsSpan(1 + (index * sizeof(float))));
        return new(Id, View, File, Founder, new(Measure(Structure), Measure(Sharpness), Measure(Smeared), Description[^Descriptor.Length..]), IsStill);
    }
}

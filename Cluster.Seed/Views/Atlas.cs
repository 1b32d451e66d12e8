using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>One position of one camera.</summary>
/// <param name="Id">Counts from 1, in the order in which views first appear.</param>
internal sealed record View(int Id, Canvas Canvas);

/// <summary>A part of the atlas as the ledger stores it. The bytes carry their own version.</summary>
internal sealed record AtlasRecord(string Key, byte[] Bytes);

/// <summary>All that planning remembers from one window to the next.</summary>
internal sealed record Atlas(ImmutableArray<View> Views)
{
    public static Atlas Empty { get; } = new([]);

    public static Atlas Load(IEnumerable<AtlasRecord> records) => new([.. records.Select(record =>
        new View(int.Parse(record.Key, provider: null), new Canvas(BitConverter.ToInt32(record.Bytes), BitConverter.ToInt32(record.Bytes, 4))))]);

    public Canvas CanvasOf(int view) => Views[view - 1].Canvas;
}

using System.Collections.Immutable;
using Evenlight.Algorithms;
using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Seed;

/// <summary>One position of one camera.</summary>
/// <param name="Id">Counts from 1, in the order in which views first appear.</param>
[MemoryPackable]
internal sealed partial record View(int Id, Canvas Canvas);

/// <summary>A pose, and the size of the frame that had it.</summary>
[MemoryPackable]
internal sealed partial record Bearing(Pose Pose, Canvas Size)
{
    /// <summary>The same bearing for a frame of any resolution.</summary>
    public Homography For(Canvas size) =>
        Homography.Scaling((double)Size.Width / size.Width, (double)Size.Height / size.Height)
            .Then(Homography.FromRows(Pose.SourceToCanvas.AsSpan()));
}

/// <summary>A reference, and where it lies in its view.</summary>
/// <param name="Id">Grows with each reference that is founded.</param>
/// <param name="Founder">Of the frame whose pixels the reference keeps.</param>
/// <param name="Description">The <see cref="FrameDescription.Typical"/> of its frames.</param>
/// <param name="Unevenness">The most that any of them has: see <see cref="NightEvidence.Unevenness"/>.</param>
/// <param name="IsDoubtful">Whether its frames may be nights, so that being like them proves nothing.</param>
/// <param name="IsStill">Whether its frames repeat one picture, as those of an offline card do.</param>
[MemoryPackable]
internal sealed partial record AtlasReference(
    int Id, int View, FileRef File, Bearing Founder, byte[] Description, float Unevenness, bool IsStill, bool IsDoubtful)
{
    [MemoryPackIgnore]
    public FrameDescription Day => field ??= FrameDescription.FromBytes(Description);

    [MemoryPackIgnore]
    public Descriptor Descriptor => field ??= new Descriptor(Day.DescriptorCodes);
}

/// <summary>The descriptor of a frame that fitted badly or not at all. Enough that are alike found a reference.</summary>
/// <param name="Number">Grows with each stray.</param>
[MemoryPackable]
internal sealed partial record Stray(long Number, byte[] Codes)
{
    [MemoryPackIgnore]
    public Descriptor Descriptor => field ??= new Descriptor(Codes);
}

/// <summary>The part of the atlas that changes with every window.</summary>
/// <param name="Latest">For each view, the pose of its latest frame, for one that must borrow it.</param>
/// <param name="Placed">How many frames have been placed.</param>
/// <param name="LastUse">For each reference still in use, by id, the value of <paramref name="Placed"/> when a frame last fitted it.</param>
/// <param name="LatestView">That of the latest frame; 0 before the first.</param>
[MemoryPackable]
internal sealed partial record AtlasState(
    ImmutableArray<View> Views, ImmutableArray<Bearing> Latest, long Placed, Dictionary<int, long> LastUse, int LatestView, SolarClock Clock);

/// <summary>A part of the atlas as the ledger stores it. The bytes carry their own version.</summary>
internal sealed record AtlasRecord(string Key, byte[] Bytes);

/// <summary>All that planning remembers from one window to the next. Its size does not depend on the archive's length.</summary>
/// <param name="References">The oldest first.</param>
/// <param name="Strays">The oldest first.</param>
internal sealed record Atlas(AtlasState State, ImmutableArray<AtlasReference> References, ImmutableArray<Stray> Strays)
{
    /// <summary>Four rounds of a pan-tilt camera with many positions, when frames come one at a time.</summary>
    public const int MostStrays = 256;

    private const byte Version = 1;
    private const string StateKey = "state", ReferenceKey = "reference ", StrayKey = "stray ";

    public static Atlas Empty { get; } = new(new AtlasState([], [], 0, [], 0, default), [], []);

    public ImmutableArray<View> Views => State.Views;

    /// <summary>The files in the output folder that later windows need.</summary>
    public IEnumerable<FileRef> Files => References.Select(reference => reference.File);

    public static Atlas Load(IEnumerable<AtlasRecord> records)
    {
        AtlasRecord[] all = [.. records.Where(record => record.Bytes.Length > 0)];
        IEnumerable<T> Read<T>(string key) => all.Where(record => record.Key.StartsWith(key, StringComparison.Ordinal)).Select(Unpack<T>);
        return new(
            Read<AtlasState>(StateKey).FirstOrDefault() ?? Empty.State,
            [.. Read<AtlasReference>(ReferenceKey).OrderBy(reference => reference.Id)],
            [.. Read<Stray>(StrayKey).OrderBy(stray => stray.Number)]);
    }

    public Canvas CanvasOf(int view) => Views[view - 1].Canvas;

    /// <summary>The records that turn an earlier atlas into this one. That of a retired reference is empty.</summary>
    public ImmutableArray<AtlasRecord> ChangesSince(Atlas earlier)
    {
        HashSet<int> before = [.. earlier.References.Select(reference => reference.Id)];
        long lastStray = earlier.Strays.LastOrDefault()?.Number ?? -1;
        return
        [
            Pack(StateKey, State),
            .. References.Where(reference => !before.Contains(reference.Id)).Select(reference => Pack(ReferenceKey + reference.Id, reference)),
            .. before.Except(References.Select(reference => reference.Id)).Select(id => new AtlasRecord(ReferenceKey + id, [])),
            .. Strays.Where(stray => stray.Number > lastStray).Select(stray => Pack(StrayKey + (stray.Number % MostStrays), stray)),
        ];
    }

    private static AtlasRecord Pack<T>(string key, T value) => new(key, [Version, .. MemoryPackSerializer.Serialize(value)]);

    private static T Unpack<T>(AtlasRecord record) => record.Bytes[0] == Version
        ? MemoryPackSerializer.Deserialize<T>(record.Bytes.AsSpan(1))!
        : throw new InputException("The views in the output folder were planned by a newer version of Evenlight.");
}

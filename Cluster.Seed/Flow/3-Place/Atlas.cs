using System.Collections.Immutable;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;
using MemoryPack;

namespace Evenlight.Seed;

/// <summary>One position of one camera.</summary>
/// <param name="Id">Counts from 1, in the order in which views first appear.</param>
[MemoryPackable]
internal sealed partial record View(int Id, Canvas Canvas);

/// <summary>A <see cref="Footprint"/> as the atlas keeps it: a pose, and the size of the frame that had it.</summary>
[MemoryPackable]
internal sealed partial record StoredFootprint(Pose Pose, Canvas Size)
{
    /// <summary>The same footprint for a frame of any resolution.</summary>
    public Homography For(Canvas size) =>
        Homography.Scaling((double)Size.Width / size.Width, (double)Size.Height / size.Height)
            .Then(Homography.FromRows(Pose.SourceToCanvas.AsSpan()));
}

/// <summary>What is usual among the frames of a reference. See <see cref="FrameDescription"/>.</summary>
[MemoryPackable]
internal sealed partial record Appearance(float Structure, float Sharpness, float Smeared, byte[] DescriptorCodes)
{
    /// <summary>Of the usual detail or sharpness.</summary>
    private const float Veiled = 0.65f;

    public static Appearance Of(IReadOnlyList<FrameDescription> frames)
    {
        float Median(Func<FrameDescription, float> measure) => Quantile.Median([.. frames.Select(measure)]);
        return new(
            Median(frame => frame.Structure),
            Median(frame => frame.Optics.Sharpness),
            Median(frame => frame.Tones.Smeared),
            Descriptor.Mean([.. frames.Select(frame => frame.DescriptorCodes)]));
    }

    /// <summary>Whether a frame is fogged, snowed in, misted over or out of focus.</summary>
    public bool IsVeiledIn(FrameDescription frame) => frame.Structure <= Veiled * Structure || frame.Optics.Sharpness <= Veiled * Sharpness;
}

/// <summary>A reference, and where it lies in its view.</summary>
/// <param name="Id">Grows with each reference that is founded.</param>
/// <param name="Founder">Of the frame whose pixels the reference keeps.</param>
/// <param name="IsStill">Whether its frames repeat one picture, as those of an offline card do.</param>
[MemoryPackable]
internal sealed partial record AtlasReference(int Id, int View, FileRef File, StoredFootprint Founder, Appearance Usual, bool IsStill)
{
    [MemoryPackIgnore]
    public Descriptor Descriptor => field ??= new Descriptor(Usual.DescriptorCodes);

    /// <summary>From its founder's pixels.</summary>
    [MemoryPackIgnore]
    public Homography ToCanvas => Founder.For(Founder.Size);

    public Reference Load(OutputFolder folder) => Reference.FromBytes(folder.Read(File.Path), folder.FullPath(File.Path));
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
    ImmutableArray<View> Views, ImmutableArray<StoredFootprint> Latest, long Placed, Dictionary<int, long> LastUse, int LatestView);

/// <summary>A part of the atlas as the ledger stores it. The bytes carry their own version.</summary>
internal sealed record AtlasRecord(string Key, byte[] Bytes);

/// <summary>All that planning remembers from one window to the next. Its size does not depend on the archive's length.</summary>
/// <param name="References">The oldest first.</param>
/// <param name="Strays">The oldest first.</param>
internal sealed record Atlas(AtlasState State, ImmutableArray<AtlasReference> References, ImmutableArray<Stray> Strays)
{
    /// <summary>Four rounds of a pan-tilt camera with many positions, when frames come one at a time.</summary>
    public const int MostStrays = 256;

    private const byte Version = 2;
    private const string StateKey = "state", ReferenceKey = "reference ", StrayKey = "stray ";

    public static Atlas Empty { get; } = new(new AtlasState([], [], 0, [], 0), [], []);

    public ImmutableArray<View> Views => State.Views;

    /// <summary>The files in the output folder that later windows need.</summary>
    public IEnumerable<FileRef> Files => References.Select(reference => reference.File);

    public static Atlas Load(IEnumerable<AtlasRecord> records)
    {
        AtlasRecord[] all = [.. records.Where(record => record.Bytes.Length > 0)];
        IEnumerable<T> Read<T, TFirst>(string key, Func<TFirst, T> upgrade) => all
            .Where(record => record.Key.StartsWith(key, StringComparison.Ordinal))
            .Select(record => record.Bytes[0] switch
            {
                1 => upgrade(MemoryPackSerializer.Deserialize<TFirst>(record.Bytes.AsSpan(1))!),
                Version => MemoryPackSerializer.Deserialize<T>(record.Bytes.AsSpan(1))!,
                _ => throw new InputException("The views in the output folder were planned by a newer version of Evenlight."),
            });
        return new(
            Read(StateKey, (FirstAtlasState first) => first.Upgraded()).FirstOrDefault() ?? Empty.State,
            [.. Read(ReferenceKey, (FirstAtlasReference first) => first.Upgraded()).OrderBy(reference => reference.Id)],
            [.. Read(StrayKey, (Stray first) => first).OrderBy(stray => stray.Number)]);
    }

    public Canvas CanvasOf(int view) => Views[view - 1].Canvas;

    /// <summary>The same with other references. No frame can join a view that is left without any, and such views go from the end of the list.</summary>
    /// <param name="lastNeeded">The number of the last view that must stay all the same.</param>
    public Atlas With(IEnumerable<AtlasReference> references, int lastNeeded)
    {
        ImmutableArray<AtlasReference> kept = [.. references];
        int views = Math.Min(Views.Length, kept.Select(reference => reference.View).Append(lastNeeded).Max());
        return new(
            new(Views[..views], State.Latest[..views], State.Placed, kept.ToDictionary(each => each.Id, each => State.LastUse.GetValueOrDefault(each.Id, State.Placed)),
                kept.Any(reference => reference.View == State.LatestView) ? State.LatestView : 0),
            kept,
            Strays);
    }

    /// <summary>The records that turn an earlier atlas into this one. That of a retired reference is empty.</summary>
    public ImmutableArray<AtlasRecord> ChangesSince(Atlas earlier)
    {
        Dictionary<int, FileRef> before = earlier.References.ToDictionary(reference => reference.Id, reference => reference.File);
        long lastStray = earlier.Strays.LastOrDefault()?.Number ?? -1;
        return
        [
            Pack(StateKey, State),
            .. References.Where(reference => before.GetValueOrDefault(reference.Id) != reference.File).Select(reference => Pack(ReferenceKey + reference.Id, reference)),
            .. before.Keys.Except(References.Select(reference => reference.Id)).Select(id => new AtlasRecord(ReferenceKey + id, [])),
            .. Strays.Where(stray => stray.Number > lastStray).Select(stray => Pack(StrayKey + (stray.Number % MostStrays), stray)),
        ];
    }

    private static AtlasRecord Pack<T>(string key, T value) => new(key, [Version, .. MemoryPackSerializer.Serialize(value)]);
}

using Evenlight.Algorithms.Pixels;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The atlas while a window changes it.</summary>
internal sealed class AtlasDraft(Atlas before)
{
    /// <summary>Enough for the seasons and weathers of a scene. Beyond it the longest unused is retired, but never the first.</summary>
    private const int MostReferencesPerView = 32;

    private readonly List<View> views = [.. before.Views];
    private readonly List<StoredFootprint> latest = [.. before.State.Latest];
    private readonly List<AtlasReference> references = [.. before.References];

    public Atlas Before => before;

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<AtlasReference> References => references;

    public int Views => views.Count;

    public Canvas CanvasOf(int view) => views[view - 1].Canvas;

    /// <param name="place">In a known view; without one, the reference founds a view on its founder's pixels.</param>
    public AtlasReference Add(FileRef file, WindowFrame founder, Appearance usual, (int View, Homography ToCanvas)? place)
    {
        (int view, Homography toCanvas) = place ?? (views.Count + 1, Homography.Identity);
        var footprint = new StoredFootprint(new Pose([.. toCanvas.ToRows()]), founder.Size);
        if (place is null)
        {
            views.Add(new View(view, founder.Size));
            latest.Add(footprint);
        }

        references.Add(new AtlasReference(references.Count == 0 ? 1 : references[^1].Id + 1, view, file, footprint, usual, founder.Among.IsStill));
        return references[^1];
    }

    /// <summary>That of the view's nearest registered frame in the window, or else of its latest before.</summary>
    public StoredFootprint FootprintNear(WindowFrame frame, int view, IReadOnlyList<WindowFrame> window) =>
        window.Where(other => other.Tear is null && other.Fit?.Reference.View == view)
            .MinBy(other => Math.Abs(other.Index - frame.Index)) is { } nearest
            ? new StoredFootprint(new Pose([.. nearest.Fit!.ToCanvas.ToRows()]), nearest.Size)
            : latest[view - 1];

    /// <summary>Numbers the new views in the order of their first frames, and gives the plan its final form.</summary>
    /// <param name="placements">One for each frame of the window.</param>
    /// <param name="strays">The frames that no reference served well.</param>
    public WindowPlan Finish(IReadOnlyList<WindowFrame> window, Placement[] placements, IEnumerable<WindowFrame> strays)
    {
        Placement.Placed[] placed = [.. placements.OfType<Placement.Placed>()];
        int[] order = [.. before.Views.Select(view => view.Id).Union(placed.Select(frame => frame.View))];
        Dictionary<int, int> numbers = order.Index().ToDictionary(view => view.Item, view => view.Index + 1);
        long count = before.State.Placed + placed.Length;
        Dictionary<int, long> lastUse = new(before.State.LastUse);
        foreach (WindowFrame frame in window)
        {
            if (placements[frame.Index] is Placement.Placed { Borrowed: false } registered)
            {
                latest[registered.View - 1] = new StoredFootprint(registered.Pose, frame.Size);
                lastUse[frame.Fit!.Reference.Id] = count;
            }
        }

        AtlasReference[] kept = [.. references
            .Where(reference => numbers.ContainsKey(reference.View))
            .GroupBy(reference => reference.View)
            .SelectMany(view => view.Skip(1)
                .OrderBy(reference => lastUse.GetValueOrDefault(reference.Id, count))
                .TakeLast(MostReferencesPerView - 1)
                .Prepend(view.First()))
            .OrderBy(reference => reference.Id)
            .Select(reference => reference with { View = numbers[reference.View] })];
        long firstStray = (before.Strays.LastOrDefault()?.Number ?? -1) + 1;
        var atlas = new Atlas(
            new AtlasState(
                [.. order.Select(id => views[id - 1] with { Id = numbers[id] })],
                [.. order.Select(id => latest[id - 1])],
                count,
                kept.ToDictionary(reference => reference.Id, reference => lastUse.GetValueOrDefault(reference.Id, count)),
                placed.Length > 0 ? numbers[placed[^1].View] : before.State.LatestView),
            [.. kept],
            [.. before.Strays
                .Concat(strays.Select((frame, i) => new Stray(firstStray + i, frame.Description.DescriptorCodes)))
                .TakeLast(Atlas.MostStrays)]);
        return new WindowPlan(
            [.. placements.Select(placement => placement is Placement.Placed frame ? frame with { View = numbers[frame.View] } : placement)],
            atlas,
            atlas.ChangesSince(before));
    }
}

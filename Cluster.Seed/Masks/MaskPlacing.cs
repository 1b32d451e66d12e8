using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Finds where the masks of <c>--hide</c> and <c>--protect</c> lie in each view. They are taken to be drawn for the busiest view, and
/// follow the scene from there into any view that overlaps it. A view's answer is stored, and never changes.
/// </summary>
/// <param name="announce">Takes a sentence for the user.</param>
internal sealed class MaskPlacing(Ledger ledger, StoredSettings settings, Action<string> announce)
{
    /// <summary>A wrong link would leave the hidden area in sight, and paving or rows of windows reach a fair support by chance.</summary>
    private const float LeastSupport = 0.5f;

    /// <summary>Of the longer side: a first frame that lies further from the canvas is worth a warning.</summary>
    private const double Moved = 0.01;

    /// <summary>The views that could not be linked, each by its first reference.</summary>
    private readonly HashSet<(FileRef? Reference, int To)> tried = [];

    public bool IsInForce => (settings.Hide ?? settings.Protect) is not null;

    /// <summary>Places the masks in new views, and withholds what has no place. Call it within a transaction, before any picture is made.</summary>
    public void Settle()
    {
        if (!IsInForce)
        {
            return;
        }

        Atlas atlas = ledger.Placements.LoadAtlas();
        Dictionary<int, Homography[]> known = ledger.Views.MaskPoses(), poses = new(known);
        if (known.Count == 0 && Home(atlas) is { } home)
        {
            poses[home.Id] = [Homography.Scaling(home.Canvas.Width, home.Canvas.Height)];
        }

        Spread(poses, atlas);
        if (known.Count == 0 && poses.Count > 0)
        {
            AddFirstFrame(poses, atlas);
        }

        poses.Keys.Except(known.Keys).ToList().ForEach(view => ledger.Views.SetMaskPoses(view, poses[view]));
        if (settings.Hide is { } hide)
        {
            Withholding.Apply(ledger, announce);
            ReferenceMasking.Hide(ledger, hide);
        }
        else if (atlas.Views.FirstOrDefault(view => !poses.ContainsKey(view.Id)) is { } other)
        {
            announce($"Warning: View {other.Id} does not overlap view {poses.Keys.Min()}, for which the mask of --protect is taken to be drawn, so nothing in it is protected.");
        }
    }

    private View? Home(Atlas atlas)
    {
        using MaskFile mask = MaskFile.Read(ledger.Folder.Read((settings.Hide ?? settings.Protect)!.Path), "the mask");
        return ledger.Database.List("SELECT view FROM frames WHERE view IS NOT NULL GROUP BY view ORDER BY count(*) DESC, view", row => atlas.Views[row.Count() - 1])
            .OrderByDescending(view => view.Canvas.HasShapeOf(new(mask.Selected.Width, mask.Selected.Height)))
            .FirstOrDefault();
    }

    private void Spread(Dictionary<int, Homography[]> poses, Atlas atlas)
    {
        Dictionary<int, ViewMerge> merges = ledger.Views.Merges();
        Homography? Link(int from, int to) => merges.GetValueOrDefault(from)?.Into == to ? merges[from].Link
            : merges.GetValueOrDefault(to)?.Into == from ? merges[to].Link.Inverse()
            : tried.Add((atlas.References.FirstOrDefault(reference => reference.View == to)?.File, from)) ? CanvasLinks.Between(from, to, LeastSupport, atlas, ledger.Folder)
            : null;

        for (var next = new Queue<int>(poses.Keys.Order()); next.TryDequeue(out int from);)
        {
            foreach (View view in atlas.Views.Where(view => !poses.ContainsKey(view.Id)))
            {
                if (Link(from, view.Id) is { } link)
                {
                    poses[view.Id] = Array.ConvertAll(poses[from], pose => pose.Then(link));
                    next.Enqueue(view.Id);
                }
            }
        }
    }

    /// <summary>Before the first run there is no clean frame to draw on, so the mask may have been drawn on the first original instead.</summary>
    private void AddFirstFrame(Dictionary<int, Homography[]> poses, Atlas atlas)
    {
        (string source, int view, Homography pose) = ledger.Database.Stream(
            $"SELECT source, view, width, height, {Row.PoseColumns} FROM frames WHERE view IS NOT NULL AND agreement > 0 ORDER BY position",
            row => (Source: row.Text(), View: row.Count(), Pose: Homography.Scaling(row.Count(), row.Count()).Then(Homography.FromRows(row.Pose().SourceToCanvas.AsSpan()))))
            .FirstOrDefault(frame => poses.ContainsKey(frame.View));
        if (source is null)
        {
            return;
        }

        Homography withinMask = pose.Then(poses[view][0].Inverse());
        foreach (int each in poses.Keys.ToList())
        {
            poses[each] = [poses[each][0], withinMask.Then(poses[each][0])];
        }

        ((double x, double y), Canvas canvas) = (withinMask.Apply(0, 0), atlas.CanvasOf(view));
        if (double.Hypot(x * canvas.Width, y * canvas.Height) is var pixels && pixels > Moved * Math.Max(canvas.Width, canvas.Height))
        {
            announce($"Warning: The camera has moved by {pixels:F0} pixels since {source}. A mask may be drawn on that frame or on a clean frame, "
                + $"so it is applied in both places; check {OutputNames.Latest}.");
        }
    }
}

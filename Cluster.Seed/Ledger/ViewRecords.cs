using System.Globalization;
using Evenlight.Algorithms.Pixels;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>That the frames of one view are put on the canvas of another.</summary>
/// <param name="Link">From the first canvas to the second.</param>
internal sealed record ViewMerge(int Into, Homography Link);

/// <summary>What the user's masks and corrections add to the views of the atlas.</summary>
internal sealed class ViewRecords(Ledger ledger)
{
    private Database Database => ledger.Database;

    /// <summary>By view, for those in which the place of a mask is known. See <see cref="ViewMask.Poses"/>.</summary>
    public static Dictionary<int, Homography[]> MaskPoses(Database database) =>
        database.List("SELECT id, mask_poses FROM views WHERE mask_poses IS NOT NULL", row => (row.Count(), Maps(row.Text()))).ToDictionary();

    public Dictionary<int, Homography[]> MaskPoses() => MaskPoses(Database);

    public void SetMaskPoses(int view, IEnumerable<Homography> poses) => Database.Execute("UPDATE views SET mask_poses = $2 WHERE id = $1", view, Text(poses));

    public ViewMask? MaskOn(int view, FileRef? mask) =>
        mask is null ? null : new(mask, [.. MaskPoses().GetValueOrDefault(view, []).Select(pose => new Pose([.. pose.ToRows()]))]);

    public Dictionary<int, ViewMerge> Merges() =>
        Database.List("SELECT id, merged_into, link FROM views WHERE merged_into IS NOT NULL", row => (row.Count(), new ViewMerge(row.Count(), Maps(row.Text())[0]))).ToDictionary();

    public void SetMerge(int view, ViewMerge? merge) =>
        Database.Execute("UPDATE views SET merged_into = $2, link = $3 WHERE id = $1", view, merge?.Into, merge is null ? null : Text([merge.Link]));

    /// <summary>Where a frame goes that was placed so in a view of the atlas.</summary>
    public (int View, Pose Pose) Merged(int view, Pose pose) => Merges().GetValueOrDefault(view) is (int into, Homography link)
        ? (into, new([.. Homography.FromRows(pose.SourceToCanvas.AsSpan()).Then(link).ToRows()]))
        : (view, pose);

    private static string Text(IEnumerable<Homography> maps) => string.Join(',', maps.SelectMany(map => map.ToRows()).Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private static Homography[] Maps(string text) =>
        [.. text.Split(',').Select(value => double.Parse(value, CultureInfo.InvariantCulture)).Chunk(9).Select(rows => Homography.FromRows(rows))];
}

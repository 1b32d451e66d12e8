using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Takes a masked area out of the references that exist. Each is written anew under another name, so that a kill leaves the atlas
/// whole. Call these within a transaction.
/// </summary>
internal static class ReferenceMasking
{
    /// <summary>For views that are kept although the mask of <c>--ignore</c> has changed.</summary>
    public static void Ignore(Ledger ledger, FileRef mask)
    {
        var ignored = new Lazy<Plane>(() => MaskFile.Plane(ledger.Folder.Read(mask.Path)));
        Atlas atlas = ledger.Placements.LoadAtlas();
        Store(ledger, atlas, atlas.Views.Length, atlas.References.Select(reference => Rewritten(reference, mask, ledger.Folder, old =>
            old.Without((width, height, _) => Resample.Resize(ignored.Value, width, height).Above(0.25f), erases: false))));
    }

    /// <summary>A reference is a picture of the scene's edges. Those of views in which the area cannot be found are dropped.</summary>
    public static void Hide(Ledger ledger, FileRef mask)
    {
        Dictionary<int, Homography[]> poses = ledger.Views.MaskPoses();
        Atlas atlas = ledger.Placements.LoadAtlas();
        if (atlas.References.All(reference => IsMasked(reference, mask) && poses.ContainsKey(reference.View)))
        {
            return;
        }

        int lastNeeded = (int)(ledger.Database.Number(
            "SELECT max(id) FROM views WHERE mask_poses IS NOT NULL OR id IN (SELECT view FROM subsequences) OR EXISTS (SELECT 1 FROM frames WHERE view = views.id)") ?? 0);
        Store(ledger, atlas, lastNeeded, atlas.References.Where(reference => poses.ContainsKey(reference.View)).Select(reference => Rewritten(reference, mask, ledger.Folder, old =>
        {
            SceneMask hidden = MaskFile.OnScene(ledger.Folder.Read(mask.Path), poses[reference.View]);
            return old.Without((width, height, toFounder) => hidden.Draw(width, height, toFounder.Then(reference.ToCanvas)), erases: true);
        })));
    }

    private static bool IsMasked(AtlasReference reference, FileRef mask) => reference.File.Version.EndsWith($"-{mask.Version}", StringComparison.Ordinal);

    private static AtlasReference Rewritten(AtlasReference reference, FileRef mask, OutputFolder folder, Func<Reference, Reference> change)
    {
        if (IsMasked(reference, mask) || !folder.Has(reference.File.Path))
        {
            return reference;
        }

        string version = $"{WorkKey.Text(WorkKey.Of(reference.File.Version))}-{mask.Version}";
        var file = new FileRef($"{ViewPlanner.ReferenceFolder}/{version}.ref", version);
        folder.Write(file.Path, stream => stream.Write(change(reference.Load(folder)).ToBytes()));
        return reference with { File = file };
    }

    private static void Store(Ledger ledger, Atlas before, int lastNeeded, IEnumerable<AtlasReference> references)
    {
        Atlas atlas = before.With(references, lastNeeded);
        ledger.Placements.Store(atlas, atlas.ChangesSince(before));
        ledger.Discard(before.Files.Except(atlas.Files).Select(file => file.Path));
    }
}

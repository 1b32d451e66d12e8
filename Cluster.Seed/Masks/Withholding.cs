using Evenlight.Algorithms.Judging;

namespace Evenlight.Seed;

/// <summary>Skips the frames in which the hidden area cannot be found, since they might show it anywhere.</summary>
internal static class Withholding
{
    /// <summary>No flag or correction takes this reason back.</summary>
    public const string Reason = "withheld";

    /// <summary>Call it within a transaction.</summary>
    public static void Apply(Ledger ledger, Action<string> announce)
    {
        var frames = ledger.Database.List(
            $"""
            SELECT frames.id, mask_poses IS NULL FROM frames JOIN views ON views.id = view
            WHERE status IN ('placed', 'failed') AND NOT gone AND (mask_poses IS NULL OR agreement = 0 OR kept = '{SkipReason.Torn}')
            """,
            row => (Id: row.Number(), IsElsewhere: row.Number() != 0));
        frames.ForEach(frame => ledger.Placements.Skip(new(frame.Id, Reason, frame.IsElsewhere
            ? "It shows another position of the camera, in which the hidden area cannot be found."
            : "It could not be aligned, so the hidden area cannot be found in it.")));
        if (frames.Exists(frame => frame.IsElsewhere))
        {
            announce($"Warning: Some frames show another position of the camera, in which the area of --hide cannot be found, and are skipped as {Reason}. "
                + "Give each position a folder and a mask of its own, with --include or --from and --to.");
        }
    }
}

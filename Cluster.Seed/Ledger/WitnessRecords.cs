using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Seed;

/// <param name="Description">Absent if the frame is yet to be surveyed, and empty if it does not decode.</param>
/// <param name="View">Of a frame that was judged fit to use.</param>
/// <param name="IsNight">Whether it was skipped as a night.</param>
internal sealed record WitnessRecord(UnsurveyedFrame Frame, byte[]? Description, int? View, bool IsNight);

/// <summary>The frames that stand for the whole archive, and their descriptions.</summary>
internal sealed class WitnessRecords(Ledger ledger)
{
    /// <summary>Enough to show the hour of dusk in each season, and few enough to survey in a second or two.</summary>
    private const int Count = 256;

    /// <summary>Multiples of the golden ratio spread evenly however many there are, fall in step with no timetable, and mostly stay chosen as more come.</summary>
    private const string ChosenIds = "SELECT id FROM frames WHERE NOT gone ORDER BY (id * 2654435769) % 4294967296 LIMIT $1";

    /// <summary>In time order.</summary>
    public List<WitnessRecord> Chosen() => ledger.Database.List(
        $"""
        SELECT {PlacementRecords.UnsurveyedColumns}, version, description, view, reason IS '{SkipReason.Night}'
        FROM frames LEFT JOIN witnesses ON frame = id WHERE id IN ({ChosenIds}) ORDER BY position
        """,
        row =>
        {
            (UnsurveyedFrame frame, string? version, byte[]? description) = (PlacementRecords.Read(row), row.OptionalText(), row.OptionalBytes());
            bool isCurrent = version == frame.Frame.Version && description is [] or [FrameDescription.Version, ..];
            return new WitnessRecord(frame, isCurrent ? description : null, (int?)row.OptionalNumber(), row.Number() != 0);
        },
        Count);

    /// <summary>Also drops those that are no longer chosen.</summary>
    public void Store(IEnumerable<WitnessRecord> surveyed)
    {
        foreach ((UnsurveyedFrame frame, byte[]? description, _, _) in surveyed)
        {
            ledger.Database.Execute("INSERT OR REPLACE INTO witnesses VALUES ($1, $2, $3)", frame.Frame.Id, frame.Frame.Version, description);
        }

        ledger.Database.Execute($"DELETE FROM witnesses WHERE frame NOT IN ({ChosenIds})", Count);
    }
}

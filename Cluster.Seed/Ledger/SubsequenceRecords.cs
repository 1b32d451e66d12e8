using System.Collections.Immutable;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The frames that a reflectance is computed from, and the light that it is given.</summary>
/// <param name="Key">Of those frames' pixels and poses.</param>
/// <param name="ChosenFrom">How many frames there were to choose from.</param>
/// <param name="Thumbnails">The frames that others may take as look-alikes. The sample serves on if one of them goes.</param>
internal sealed record Sample(ImmutableArray<long> Frames, long Key, int ChosenFrom, ImmutableArray<float> Level, ImmutableArray<long> Thumbnails);

/// <summary>A stretch of a view's frames that shares a reflectance.</summary>
/// <param name="IsOpen">Whether it has gained or lost frames and is yet to be cut again.</param>
/// <param name="CameraChange">In words, if a new camera begins with it.</param>
internal sealed record Subsequence(long Id, int View, bool IsOpen, DateTime? FirstTime, DateTime? LastTime, string? CameraChange, Sample Sample);

/// <summary>Which frames make up each subsequence. A frame that has a view and no subsequence is loose.</summary>
internal sealed class SubsequenceRecords(Ledger ledger)
{
    private const string SelectFrames = """
        SELECT id, position, time, width, height, level_r, level_g, level_b, encoder,
            agreement, sharpness, noise, camera_change, subsequence, fade, sun_elevation, sun_azimuth, gone
        FROM frames
        """;

    private Database Database => ledger.Database;

    public List<View> Views() =>
        Database.List("SELECT id, width, height FROM views ORDER BY id", row => new View(row.Count(), new Canvas(row.Count(), row.Count())));

    public Subsequence Get(long id) => Database.List(
        """
        SELECT id, view, open, first_time, last_time, camera_change, sample, sample_key, sampled_from, level_r, level_g, level_b, thumbnails
        FROM subsequences WHERE id = $1
        """,
        row => new Subsequence(row.Number(), row.Count(), row.Number() != 0, row.Time(), row.Time(), row.OptionalText(), new Sample(
            [.. row.Numbers()!], row.Number(), row.Count(), row.Colour(), [.. row.Numbers()!])),
        id)[0];

    /// <summary>Opens the subsequences on either side of a position where a view gains or loses a frame.</summary>
    public void OpenAround(int view, long position) => Database.Execute(
        """
        UPDATE subsequences SET open = 1 WHERE id IN (
            (SELECT subsequence FROM frames WHERE view = $1 AND position < $2 ORDER BY position DESC LIMIT 1),
            (SELECT subsequence FROM frames WHERE view = $1 AND position > $2 ORDER BY position LIMIT 1))
        """,
        view, position);

    public HashSet<long> Open(int view) => [.. Database.List("SELECT id FROM subsequences WHERE open AND view = $1", row => row.Number(), view)];

    /// <summary>The position of a view's first frame that is loose or in an open subsequence.</summary>
    public long? FirstUncut(int view) => Database.Number(
        """
        SELECT min(position) FROM (
            SELECT min(position) AS position FROM frames INDEXED BY frames_loose WHERE view = $1 AND subsequence IS NULL
            UNION ALL
            SELECT (SELECT min(position) FROM frames WHERE subsequence = subsequences.id)
            FROM subsequences INDEXED BY subsequences_open WHERE open AND view = $1)
        """,
        view);

    public IEnumerable<ViewFrame> FramesFrom(int view, long position) =>
        Database.Stream($"{SelectFrames} WHERE view = $1 AND position >= $2 ORDER BY position", ReadFrame, view, position);

    /// <summary>The latest first.</summary>
    public IEnumerable<ViewFrame> FramesBefore(int view, long position) =>
        Database.Stream($"{SelectFrames} WHERE view = $1 AND position < $2 ORDER BY position DESC", ReadFrame, view, position);

    /// <summary>The frames of a subsequence whose originals can still be read.</summary>
    public ViewFrame[] Readable(long subsequence) => [.. Database.List($"{SelectFrames} WHERE subsequence = $1 AND NOT gone ORDER BY position", ReadFrame, subsequence)];

    public bool AreReadable(IEnumerable<long> frames) => frames.All(id => Database.Number("SELECT gone FROM frames WHERE id = $1", id) == 0);

    /// <summary>Has the subsequences on either side of a frame sampled anew, should it join one of them.</summary>
    public void ResampleAround(long frame) => Database.Execute(
        """
        UPDATE subsequences SET sampled_from = 0 WHERE id IN (
            (SELECT subsequence FROM frames WHERE subsequence IS NOT NULL AND position < (SELECT position FROM frames WHERE id = $1) ORDER BY position DESC LIMIT 1),
            (SELECT subsequence FROM frames WHERE subsequence IS NOT NULL AND position > (SELECT position FROM frames WHERE id = $1) ORDER BY position LIMIT 1))
        """,
        frame);

    public long LastPosition(long subsequence) => Database.Number("SELECT max(position) FROM frames WHERE subsequence = $1", subsequence) ?? 0;

    public long KeyOfFrames(IEnumerable<long> frames) => WorkKey.Of([.. frames.SelectMany(id => Database.List(
        $"SELECT fingerprint, {Row.PoseColumns} FROM frames WHERE id = $1",
        row => (object)WorkKey.Of([row.OptionalBytes(), .. row.Pose().SourceToCanvas]), id))]);

    public void MarkCameraChange(ViewFrame frame) =>
        Database.Execute("UPDATE frames SET camera_change = $2 WHERE id = $1", frame.Id, frame.CameraChange);

    /// <summary>Closes a subsequence with exactly these frames; any later ones that it had become loose.</summary>
    /// <param name="id">Absent for a new one.</param>
    public long Store(long? id, int view, IReadOnlyList<ViewFrame> frames, Sample sample, IReadOnlyList<float> fades)
    {
        long stored = Database.Number(
            """
            INSERT INTO subsequences (
                id, view, frames, first_frame, first_time, last_time, camera_change, sample, sample_key, sampled_from, level_r, level_g, level_b, thumbnails)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)
            ON CONFLICT DO UPDATE SET
                (open, rendered_key, frames, first_frame, first_time, last_time, camera_change,
                    sample, sample_key, sampled_from, level_r, level_g, level_b, thumbnails)
                = (0, NULL, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)
            RETURNING id
            """,
            id, view, frames.Count, frames[0].Id, Row.Milliseconds(frames[0].Time), Row.Milliseconds(frames[^1].Time), frames[0].CameraChange,
            string.Join(',', sample.Frames), sample.Key, sample.ChosenFrom, sample.Level[0], sample.Level[1], sample.Level[2],
            string.Join(',', sample.Thumbnails))!.Value;
        Database.Execute(
            "UPDATE frames SET subsequence = NULL, fade = NULL WHERE subsequence = $1 AND position > $2", stored, frames[^1].Position);
        for (int i = 0; i < frames.Count; i++)
        {
            Database.Execute("UPDATE frames SET subsequence = $2, fade = $3 WHERE id = $1", frames[i].Id, stored, fades[i]);
        }

        return stored;
    }

    /// <summary>Removes the subsequences that have lost all their frames. Their reflectances stay until <see cref="DiscardSuperseded"/>.</summary>
    public void RemoveEmpty()
    {
        foreach ((long id, DateTime? start, int view, string? reflectance) in Database.List(
            """
            DELETE FROM subsequences WHERE open AND NOT EXISTS (SELECT 1 FROM frames WHERE subsequence = subsequences.id)
            RETURNING id, first_time, view, reflectance
            """,
            row => (row.Number(), row.Time(), row.Count(), row.OptionalText())))
        {
            Database.Execute("INSERT OR IGNORE INTO superseded VALUES ($1)", reflectance ?? OutputNames.Reflectance(id, start, view));
            ledger.Discard([OutputNames.Statistics(id)]);
        }
    }

    /// <summary>Call it when every subsequence has its reflectance. A new one may have taken the name of an old one.</summary>
    public void DiscardSuperseded() => ledger.Discard(Database.List("DELETE FROM superseded RETURNING path", row => row.Text())
        .Except(Database.Stream("SELECT reflectance FROM subsequences WHERE reflectance IS NOT NULL", row => row.Text())));

    private static ViewFrame ReadFrame(Row row) => new(
        row.Number(), row.Number(), row.Time(), new FrameTraits(row.Count(), row.Count(), row.Colour(), row.Number()),
        (float)row.Real(), (float)row.Real(), (float)row.Real(), row.OptionalText(), row.OptionalNumber(), (float?)row.OptionalReal(),
        row.Sun(), row.Number() != 0);
}

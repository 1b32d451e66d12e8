using System.Collections.Immutable;
using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A frame that is to be surveyed.</summary>
/// <param name="Fingerprint">From an earlier survey, if there was one.</param>
/// <param name="Correction">What the user has said of it: <see cref="Seed.Correction.Keep"/>, <see cref="Seed.Correction.Skip"/> or nothing.</param>
internal sealed record UnsurveyedFrame(FrameRef Frame, long Position, ClockReading? Time, byte[]? Fingerprint, string? Correction, bool IsGone);

/// <summary>What the ledger knows of each frame's judgement, view and pose, and the atlas behind them.</summary>
internal sealed class PlacementRecords(Ledger ledger)
{
    /// <summary>The reason for skipping a frame whose pixels are those of an earlier one.</summary>
    public const string Duplicate = "duplicate";

    /// <summary>The columns that <see cref="Read"/> reads.</summary>
    public const string UnsurveyedColumns = $"{Row.FrameColumns}, position, {Row.ClockColumns}, fingerprint, correction, gone";

    private const string Select = $"SELECT {UnsurveyedColumns} FROM frames";

    private const string AsNew = """
        revision = $1, status = 'new', reason = NULL, detail = NULL, touched = 0, made_from = ifnull(made_from, fingerprint), fingerprint = NULL,
        width = NULL, height = NULL, encoder = NULL, level_r = NULL, level_g = NULL, level_b = NULL
        """;

    private Database Database => ledger.Database;

    /// <summary>The position of the first frame that is not yet judged. Every view is known up to there.</summary>
    public long Frontier => Database.Number("SELECT min(position) FROM frames WHERE status = 'new'") ?? long.MaxValue;

    public static UnsurveyedFrame Read(Row row) => new(row.Frame(), row.Number(), row.Clock(), row.OptionalBytes(), row.OptionalText(), row.Number() != 0);

    public List<UnsurveyedFrame> NewAfter(long position, int count) =>
        Database.List($"{Select} WHERE status = 'new' AND position > $1 ORDER BY position LIMIT $2", Read, position, count);

    public List<UnsurveyedFrame> TouchedAfter(long position, int count) =>
        Database.List($"{Select} WHERE touched AND position > $1 ORDER BY position LIMIT $2", Read, position, count);

    public void ClearTouched(long id) => Database.Execute("UPDATE frames SET touched = 0 WHERE id = $1", id);

    /// <summary>The earliest judged frame with these pixels that is not retired.</summary>
    public UnsurveyedFrame? FirstWith(byte[] fingerprint) =>
        Database.List($"{Select} WHERE fingerprint = $1 AND status <> 'retired' ORDER BY position LIMIT 1", Read, fingerprint).FirstOrDefault();

    public Atlas LoadAtlas() =>
        Atlas.Load(Database.List("SELECT name, record FROM atlas ORDER BY name", row => new AtlasRecord(row.Text(), row.OptionalBytes()!)));

    /// <param name="changed">The records in which it differs from the stored one.</param>
    public void Store(Atlas atlas, IEnumerable<AtlasRecord> changed)
    {
        foreach (AtlasRecord record in changed)
        {
            Database.Execute("DELETE FROM atlas WHERE name = $1; INSERT INTO atlas SELECT $1, $2 WHERE length($2) > 0", record.Key, record.Bytes);
        }

        Database.Execute("DELETE FROM views WHERE id > $1", atlas.Views.Length);
        foreach (View view in atlas.Views)
        {
            Database.Execute("INSERT OR IGNORE INTO views (id, width, height) VALUES ($1, $2, $3)", view.Id, view.Canvas.Width, view.Canvas.Height);
        }
    }

    /// <summary>A frame that is placed keeps any pictures that it has until they are replaced.</summary>
    /// <param name="survey">Absent if it failed.</param>
    /// <returns>Whether the frame's file holds another picture than before, so that the old pictures were set aside.</returns>
    public bool Store(Placement placement, FrameSurvey? survey, long position, SunPosition? sun)
    {
        bool isReplaced = survey is not null && ledger.Products.PathsOf(placement.FrameId).All().Any()
            && Database.Number("SELECT 1 FROM frames WHERE id = $1 AND made_from IS NOT $2", placement.FrameId, survey.Fingerprint.ToArray()) is not null;
        if (isReplaced)
        {
            ledger.Gone.SetPicturesAside(placement.FrameId);
        }
        else if (placement is Placement.Skipped)
        {
            ledger.Products.DiscardPictures(placement.FrameId);
        }

        (string status, string? reason, string? detail) = placement switch
        {
            Placement.Skipped skipped => (FrameStatus.Skipped, skipped.Reason, skipped.Detail),
            Placement.Failed failed => (FrameStatus.Failed, FailureReason.Placing, failed.Cause),
            Placement.Placed { Borrowed: true } => (FrameStatus.Placed, null, "It could not be aligned, and has the pose of a neighbouring frame."),
            _ => (FrameStatus.Placed, null, null),
        };
        FrameTraits? traits = survey?.Traits;
        Database.Execute(
            """
            UPDATE frames SET revision = $2, status = $3, reason = $4, detail = $5, fingerprint = $6, made_from = iif($6 IS NULL, made_from, NULL),
                width = $7, height = $8, encoder = $9, level_r = $10, level_g = $11, level_b = $12, sun_elevation = $13, sun_azimuth = $14
            WHERE id = $1
            """,
            placement.FrameId, ledger.Revision, status, reason, detail, traits is null ? null : survey!.Fingerprint.ToArray(),
            traits?.Width, traits?.Height, traits?.Encoder, traits?.Level[0], traits?.Level[1], traits?.Level[2], sun?.Elevation, sun?.Azimuth);
        if (placement is Placement.Placed placed)
        {
            (int view, Pose pose) = ledger.Views.Merged(placed.View, placed.Pose);
            ledger.Subsequences.OpenAround(view, position);
            ImmutableArray<double> h = pose.SourceToCanvas;
            Database.Execute(
                $"""
                UPDATE frames SET (view, kept, agreement, sharpness, noise, {Row.PoseColumns}, own_view)
                    = ($2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)
                WHERE id = $1
                """,
                placed.FrameId, view, placed.Kept, placed.Agreement, placed.Sharpness, placed.Noise,
                h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], h[8], placed.View);
        }

        return isReplaced;
    }

    /// <summary>Skips a frame that was judged before, and removes its outputs.</summary>
    public void Skip(Placement.Skipped skipped)
    {
        TakeFromView(skipped.FrameId);
        ledger.Products.DiscardPictures(skipped.FrameId);
        Database.Execute(
            "UPDATE frames SET revision = $2, status = 'skipped', reason = $3, detail = $4 WHERE id = $1",
            skipped.FrameId, ledger.Revision, skipped.Reason, skipped.Detail);
    }

    /// <summary>Makes a frame new again, unless it is gone. Its pictures stay until it is judged.</summary>
    public void Forget(long id)
    {
        TakeFromView(id);
        ForgetDuplicatesOf(id);
        Database.Execute($"UPDATE frames SET {AsNew} WHERE id = $2 AND NOT gone", ledger.Revision, id);
    }

    public void ForgetUnlessSkipped(long id) =>
        Database.List("SELECT id FROM frames WHERE id = $1 AND status <> 'skipped'", row => row.Number(), id).ForEach(Forget);

    /// <summary>Has them judged again, since one may take the frame's place.</summary>
    public void ForgetDuplicatesOf(long id) => Database.Execute(
        $"UPDATE frames SET {AsNew} WHERE fingerprint = (SELECT fingerprint FROM frames WHERE id = $2) AND id <> $2 AND reason = '{Duplicate}' AND NOT gone",
        ledger.Revision, id);

    /// <summary>Makes every frame that is not gone new again.</summary>
    /// <param name="keepsViews">False to have the views found anew, unless frozen frames or masks lie on their canvases.</param>
    public void ForgetAll(bool keepsViews = false)
    {
        Database.List("SELECT id FROM frames WHERE view IS NOT NULL AND NOT gone", row => row.Number()).ForEach(TakeFromView);
        ledger.Subsequences.RemoveEmpty();
        Database.Execute($"UPDATE frames SET {AsNew} WHERE status <> 'new' AND NOT gone", ledger.Revision);
        if (!keepsViews && !ledger.Gone.HoldViews && ledger.Views.MaskPoses().Count == 0)
        {
            Database.Execute("DELETE FROM atlas; DELETE FROM views; UPDATE frames SET own_view = NULL WHERE own_view IS NOT NULL");
        }
    }

    public void ForgetSkipped(string reason) =>
        Database.Execute($"UPDATE frames SET {AsNew} WHERE status = 'skipped' AND reason = $2 AND NOT gone", ledger.Revision, reason);

    /// <summary>Has the frames judged again that were only kept because this reason was taken back.</summary>
    public void ForgetKept(string reason) => Database.List(
        $"""
        SELECT id FROM frames AS own WHERE kept = $1 OR ($1 = '{Duplicate}' AND EXISTS (
            SELECT 1 FROM frames WHERE fingerprint = own.fingerprint AND position < own.position))
        """,
        row => row.Number(), reason).ForEach(Forget);

    /// <summary>Returns each failed frame to the stage that it failed in.</summary>
    public void RetryFailed()
    {
        int retried = Database.Execute(
            $"""
            UPDATE frames SET {AsNew} WHERE status = 'failed' AND view IS NULL;
            UPDATE frames SET revision = $1, status = 'placed', reason = NULL, detail = NULL WHERE status = 'failed'
            """,
            ledger.Revision);
        if (retried > 0)
        {
            ledger.MarkUnfinished();
        }
    }

    private void TakeFromView(long id)
    {
        foreach ((string source, DateTime? time, int view, long position) in Database.List(
            "SELECT source, time, view, position FROM frames WHERE id = $1 AND view IS NOT NULL AND NOT gone",
            row => (row.Text(), row.Time(), row.Count(), row.Number()), id))
        {
            // A killed run may have written more than it recorded.
            ledger.Discard(OutputNames.OfFrame(id, source, time, view).All().Union(OutputNames.OfFrame(id, source, time, view, isLossless: true).All())
                .Except(ledger.Products.PathsOf(id).All()));
            ledger.Subsequences.OpenAround(view, position);
            Database.Execute(
                """
                UPDATE subsequences SET open = 1 WHERE id = (SELECT subsequence FROM frames WHERE id = $1);
                UPDATE frames SET view = NULL, kept = NULL, agreement = NULL, sharpness = NULL, noise = NULL, camera_change = NULL,
                    h11 = NULL, h12 = NULL, h13 = NULL, h21 = NULL, h22 = NULL, h23 = NULL, h31 = NULL, h32 = NULL, h33 = NULL,
                    subsequence = NULL, fade = NULL, lights_key = NULL, finish_key = NULL, shadow_share = NULL, detection = NULL,
                    sun_r = NULL, sun_g = NULL, sun_b = NULL, shade_r = NULL, shade_g = NULL, shade_b = NULL, altered = NULL
                WHERE id = $1
                """,
                id);
        }
    }
}

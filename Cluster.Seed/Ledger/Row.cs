using System.Collections.Immutable;
using System.Globalization;
using Evenlight.Algorithms.Judging;
using Evenlight.Messages;
using Microsoft.Data.Sqlite;

namespace Evenlight.Seed;

/// <summary>A query's current row. Each call reads the next column or columns.</summary>
internal sealed class Row(SqliteDataReader reader)
{
    /// <summary>The columns that <see cref="Frame"/> reads.</summary>
    public const string FrameColumns = "id, source, bytes, modified";

    /// <summary>The columns that <see cref="FilteredFrame"/> reads.</summary>
    public const string FilteredColumns = "id, filtered, filtered_bytes, filtered_modified";

    /// <summary>The columns that <see cref="Pose"/> reads.</summary>
    public const string PoseColumns = "h11, h12, h13, h21, h22, h23, h31, h32, h33";

    /// <summary>The columns that <see cref="Products"/> reads.</summary>
    public const string ProductColumns = "clean, mask, registered, illumination, invariant, change, diagnostics";

    /// <summary>The columns that <see cref="Clock"/> reads.</summary>
    public const string ClockColumns = "time, offset_minutes";

    private int column;

    /// <summary>A time as the ledger stores it.</summary>
    public static long? Milliseconds(DateTime? time) => (time - DateTime.UnixEpoch)?.Ticks / TimeSpan.TicksPerMillisecond;

    public static FrameRef FrameOf(long id, string source, long bytes, long modified, bool filtered) =>
        new(id, source, bytes, VersionOf(bytes, modified), filtered);

    public static string VersionOf(long bytes, long modified) => $"{bytes:x}-{modified:x}";

    public bool MoveNext()
    {
        column = 0;
        return reader.Read();
    }

    public long Number() => reader.GetInt64(column++);

    public long? OptionalNumber() => SkipNull() ? null : Number();

    public int Count() => reader.GetInt32(column++);

    public double Real() => reader.GetDouble(column++);

    public double? OptionalReal() => SkipNull() ? null : Real();

    /// <summary>From text with commas between.</summary>
    public long[]? Numbers() => OptionalText()?.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(part => long.Parse(part, CultureInfo.InvariantCulture)).ToArray();

    public string Text() => reader.GetString(column++);

    public string? OptionalText() => SkipNull() ? null : Text();

    public byte[]? OptionalBytes() => SkipNull() ? null : (byte[])reader.GetValue(column++);

    public DateTime? Time() =>
        OptionalNumber() is long milliseconds ? new DateTime(DateTime.UnixEpoch.Ticks + (milliseconds * TimeSpan.TicksPerMillisecond)) : null;

    public ClockReading? Clock() => (Time(), OptionalNumber()) is (DateTime time, var minutes)
        ? new(time, minutes is null ? null : TimeSpan.FromMinutes(minutes.Value))
        : null;

    public SunPosition? Sun() => (OptionalReal(), OptionalReal()) is (double elevation, double azimuth) ? new((float)elevation, (float)azimuth) : null;

    public ImmutableArray<float> Colour() => [(float)Real(), (float)Real(), (float)Real()];

    public Pose Pose() => new([Real(), Real(), Real(), Real(), Real(), Real(), Real(), Real(), Real()]);

    public ProductPaths Products() => ProductPaths.From(_ => OptionalText());

    public FrameRef Frame() => FrameOf(Number(), Text(), Number(), Number(), filtered: false);

    public FrameRef? FilteredFrame() =>
        (Number(), OptionalText(), OptionalNumber(), OptionalNumber()) is (long id, string source, long bytes, long modified)
            ? FrameOf(id, source, bytes, modified, filtered: true)
            : null;

    private bool SkipNull()
    {
        bool isNull = reader.IsDBNull(column);
        column += isNull ? 1 : 0;
        return isNull;
    }
}

using System.Globalization;

namespace Evenlight.Seed;

/// <summary>A file of the archive with an image's name or content.</summary>
/// <param name="Source">Its path within the archive, with <c>/</c>; a ZIP or tar file counts as a folder.</param>
/// <param name="ModifiedTicks">With <paramref name="Bytes"/>, changes when the file does.</param>
/// <param name="Time">The camera's clock as it was written down.</param>
/// <param name="Offset">That clock's offset from UTC, where it is known.</param>
internal readonly record struct ScannedFile(string Source, long Bytes, long ModifiedTicks, DateTime? Time, TimeSpan? Offset)
{
    public string IsoTime => Iso(Time, Offset);

    /// <summary>ISO 8601, with a fraction and an offset only where there is one. Empty for no time.</summary>
    public static string Iso(DateTime? time, TimeSpan? offset) => (time, offset) switch
    {
        (null, _) => "",
        ({ } clock, null) => string.Create(CultureInfo.InvariantCulture, $"{clock:yyyy-MM-dd'T'HH:mm:ss.FFFFFFF}"),
        (_, { } zone) => string.Create(CultureInfo.InvariantCulture, $"{Iso(time, null)}{(zone < TimeSpan.Zero ? '-' : '+')}{zone:hh\\:mm}"),
    };
}

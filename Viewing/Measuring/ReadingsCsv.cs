using System.Globalization;
using System.Numerics;
using CsvHelper;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>The table of <c>measure</c>.</summary>
internal sealed class ReadingsCsv(TextWriter text) : IDisposable
{
    private readonly CsvWriter table = CsvTable.Begin(
        text, "source", "time", "region", "gcc", "rcc", "bcc", "brightness", "share", "red", "green", "blue", "frames", "id", "flag");

    public static string Number(double value, string form) => double.IsFinite(value) ? value.ToString(form, CultureInfo.InvariantCulture) : "";

    public void Write(Reading reading)
    {
        (Vector3 shares, Vector3 codes) = (reading.Coordinates, reading.Colours.Means);
        string[] fields =
        [
            CsvTable.PathField(reading.Frame.Source), ScannedFile.Iso(reading.Time?.Time, reading.Time?.Offset),
            reading.Region.Field,
            Number(shares.Y, "F5"), Number(shares.X, "F5"), Number(shares.Z, "F5"), Number(Vector3.Sum(codes), "F3"), Number(reading.Colours.Share, "F4"),
            Number(codes.X, "F3"), Number(codes.Y, "F3"), Number(codes.Z, "F3"), Number(reading.Frames, "F0"), Number(reading.Frame.Id, "F0"),
            reading.Flag ?? "",
        ];
        Array.ForEach(fields, table.WriteField);
        table.EndRecord();
    }

    public void Flush() => table.Flush();

    public void Dispose() => table.Dispose();
}

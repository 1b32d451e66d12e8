using System.Globalization;
using System.Numerics;
using CsvHelper;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>The table of <c>measure</c>.</summary>
internal sealed class ReadingsCsv(TextWriter text) : IDisposable
{
    private readonly CsvWriter table = CsvTable.Begin(
        text, "source", "time", "region", "gcc", "rcc", "bcc", "brightness", "share", "red", "green", "blue", "frames", "id");

    public void Write(Reading reading)
    {
        static string Number(double value, string form) => double.IsFinite(value) ? value.ToString(form, CultureInfo.InvariantCulture) : "";

        // An apostrophe keeps a spreadsheet from taking a name for a formula.
        (Vector3 shares, Vector3 codes, string name) = (reading.Coordinates, reading.Codes, reading.Region.Name);
        string[] fields =
        [
            CsvTable.PathField(reading.Frame.Source), ScannedFile.Iso(reading.Time?.Time, reading.Time?.Offset),
            name.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{name}" : name,
            Number(shares.Y, "F5"), Number(shares.X, "F5"), Number(shares.Z, "F5"), Number(Vector3.Sum(codes), "F3"), Number(reading.Share, "F4"),
            Number(codes.X, "F3"), Number(codes.Y, "F3"), Number(codes.Z, "F3"), Number(reading.Frames, "F0"), Number(reading.Frame.Id, "F0"),
        ];
        Array.ForEach(fields, table.WriteField);
        table.EndRecord();
    }

    public void Flush() => table.Flush();

    public void Dispose() => table.Dispose();
}

using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <summary>
/// The corrections of an output folder. They are in a file of their own, so that one can be added while a job is running, and so that
/// they outlive the ledger.
/// </summary>
/// <param name="InForce">The oldest first. Of two for one frame, the later counts.</param>
/// <param name="LastNumber">Also counts those that were undone.</param>
internal sealed record CorrectionFile(IReadOnlyList<Correction> InForce, int LastNumber)
{
    public const string FileName = "corrections.json";

    private const int FormatVersion = 1;

    /// <exception cref="InputException">The file is there and cannot be understood.</exception>
    public static CorrectionFile Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            return File.Exists(path)
                ? Parse(JsonNode.Parse(File.ReadAllText(path), documentOptions: new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }), path)
                : new([], 0);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or FormatException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            string cause = failure is JsonException { LineNumber: long line } ? $"line {line + 1} is not valid JSON" : failure.Message.TrimEnd('.');
            throw new InputException($"Cannot read {path}: {cause}. Mend it, or delete it to drop all corrections.", failure);
        }
    }

    /// <summary>Reads, changes and replaces the file, one process at a time.</summary>
    public static void Change(string folder, Func<CorrectionFile, CorrectionFile> change)
    {
        try
        {
            using FileStream turn = OutputFolder.Lock(folder, "correcting") ?? throw new InputException($"Another Evenlight process is correcting {folder}.");
            byte[] text = change(Read(folder)).ToJson();
            OutputFolder.Replace(Path.Combine(folder, FileName), Path.Combine(folder, OutputFolder.Private, FileName), stream => stream.Write(text));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {Path.Combine(folder, FileName)}: {failure.GetBaseException().Message}", failure);
        }
    }

    /// <summary>With these numbered and added.</summary>
    public CorrectionFile With(IReadOnlyList<Correction> added) =>
        new([.. InForce, .. added.Select((correction, i) => correction with { Number = LastNumber + i + 1 })], LastNumber + added.Count);

    private static CorrectionFile Parse(JsonNode? file, string path)
    {
        static JsonNode Field(JsonNode? parent, string name) => parent?[name] ?? throw new FormatException($"\"{name}\" is missing");

        if ((int)Field(file, "format_version") > FormatVersion)
        {
            throw new InputException($"{path} was written by a newer version of Evenlight; upgrade to read it.");
        }

        Correction[] all = [.. Field(file, "corrections").AsArray().Select(each => (string)Field(each, "kind")! switch
        {
            Correction.Merge when Field(each, "views").AsArray() is { Count: 2 } views => new Correction(
                (int)Field(each, "number"), Correction.Merge, Views: [.. views.Select(view => new NamedView((int)Field(view, "view"), (string)Field(view, "source")!))]),
            var kind and (Correction.Keep or Correction.Skip) => new((int)Field(each, "number"), kind, (string)Field(each, "source")!),
            var kind => throw new FormatException($"'{kind}' is neither keep, nor skip, nor a merge of two views"),
        })];
        return new(all, all.Select(correction => correction.Number).Append((int?)file!["last_number"] ?? 0).Max());
    }

    private byte[] ToJson()
    {
        static JsonNode Written(Correction correction) => new JsonObject
        {
            ["number"] = correction.Number,
            ["kind"] = correction.Kind,
            [correction.Views is null ? "source" : "views"] = correction.Views is null ? correction.Source
                : new JsonArray([.. correction.Views.Select(view => new JsonObject { ["view"] = view.Number, ["source"] = view.Source })]),
        };

        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            new JsonObject { ["format_version"] = FormatVersion, ["last_number"] = LastNumber, ["corrections"] = new JsonArray([.. InForce.Select(Written)]) }.WriteTo(writer);
        }

        return [.. bytes.ToArray(), (byte)'\n'];
    }
}

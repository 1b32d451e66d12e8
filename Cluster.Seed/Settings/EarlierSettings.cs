using System.Text.Json;
using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>What can be told of the settings of a folder whose ledger is older than the settings record, from its summary.json.</summary>
internal static class EarlierSettings
{
    /// <summary>Where those versions kept their copies.</summary>
    public const string IgnoreMask = $"{OutputFolder.Private}/ignore-mask", Model = $"{OutputFolder.Private}/chromagenic-model.json";

    /// <summary>What they did not write down.</summary>
    public const string Unknown = "--place, the zones, --time-format and the flags that choose frames";

    /// <summary>As <see cref="Over"/>, with its files named by the copies that those versions kept.</summary>
    public static SettingsRecord? Record(JobSettings given, string folder, string? filtered) =>
        Over(given, folder, filtered) is { } settings ? SettingsRecord.Of(settings).WithCopy("ignore", IgnoreMask).WithCopy("model", Model) : null;

    /// <summary>The given settings, with those that the summary has in their place. Null if there is no summary to be read.</summary>
    /// <param name="filtered">The ledger's <see cref="Fact.Filtered"/>.</param>
    public static JobSettings? Over(JobSettings given, string folder, string? filtered)
    {
        try
        {
            JsonNode? known = JsonNode.Parse(File.ReadAllBytes(Path.Combine(folder, SummaryJson.FileName)))?["settings"];
            IEnumerable<string> Words(string name) => (known[name]?.AsArray() ?? []).Select(word => (string?)word ?? "");
            byte[]? model = string.IsNullOrEmpty(filtered) ? null : File.ReadAllBytes(Path.Combine(folder, Model));
            return known is null ? null : given with
            {
                Products = ProductSets.Called(Words("products")),
                Method = MethodNames.Parse((string?)known["method"] ?? ReflectanceMethod.Anchored.Name()),
                Keep = [.. Words("keep")],
                IgnoreMask = (bool?)known["ignore"] == true ? File.ReadAllBytes(Path.Combine(folder, IgnoreMask)) : null,
                Balance = (string?)known["balance"],
                KeepsShadows = (string?)known["shadows"] == "keep",
                IsLossless = (string?)known["format"] == "png",
                Denoise = (bool?)known["denoise"] == true,
                Filtered = model is null ? null : filtered,
                ChromagenicModel = model is null || ChromagenicModel.Parse(model, Model).IsGeneric ? null : model,
            };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException or InvalidOperationException or InputException)
        {
            return null;
        }
    }
}

using System.Text.Json.Nodes;
using Evenlight.Algorithms;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>A job's settings as its ledger remembers them: the flags that differ from their defaults, by name.</summary>
internal sealed class SettingsRecord(Dictionary<string, string[]> values)
{
    /// <summary>Within the output folder: the copies of masks and models.</summary>
    public const string CopiesFolder = $"{OutputFolder.Private}/settings";

    public IEnumerable<string> Copies => SettingsTable.All.Where(setting => setting.Kind == SettingKind.File).SelectMany(setting => this[setting.Name]);

    public string[] this[string name] => values.GetValueOrDefault(name, []);

    public static FileRef CopyOf(string name, byte[] contents)
    {
        string version = WorkKey.Text(WorkKey.Of(contents));
        return new($"{CopiesFolder}/{name}-{version}", version);
    }

    public static SettingsRecord Of(JobSettings settings) =>
        new(SettingsTable.All.Select(setting => (setting.Name, Values: setting.Show(settings))).Where(each => each.Values.Length > 0).ToDictionary());

    public static SettingsRecord? FromJson(string? json) => json is null ? null
        : new(JsonNode.Parse(json)!.AsObject().ToDictionary(each => each.Key, each => each.Value!.AsArray().Select(value => (string)value!).ToArray()));

    public string ToJson() => new JsonObject(values.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)new JsonArray([.. each.Value.Select(value => (JsonNode)value)])))).ToJsonString();

    public SettingsRecord WithCopy(string name, string path) => values.ContainsKey(name) ? new(new(values) { [name] = [path] }) : this;

    /// <summary>These settings with some given anew. One that is given as <see cref="Setting.None"/> goes back to its default.</summary>
    /// <param name="folder">The output folder, which has the copies.</param>
    /// <exception cref="InputException">A copy is missing.</exception>
    public Dictionary<string, string[]> With(IReadOnlyDictionary<string, string[]> given, string folder)
    {
        Dictionary<string, string[]> all = [];
        foreach (Setting setting in SettingsTable.All)
        {
            string[] chosen = given.GetValueOrDefault(setting.Name) ?? Array.ConvertAll(this[setting.Name], value => Resolved(setting, value, folder));
            if (chosen.Length > 0 && (chosen is not [Setting.None] || setting.Name == SettingsTable.Hide))
            {
                all[setting.Name] = chosen;
            }
        }

        return all;
    }

    /// <summary>A sentence for each change from an earlier record that touches what is done.</summary>
    public IEnumerable<string> ChangesSince(SettingsRecord earlier, string folder) =>
        from setting in SettingsTable.All
        let was = earlier[setting.Name]
        let now = this[setting.Name]
        where setting.Consequence is not null && !was.SequenceEqual(now)
        select $"{Change(setting, was, now)}, so {setting.Consequence}."
            + (now.Length > 0 ? "" : $" If it was only forgotten, stop and give it again; `evenlight update {folder}` runs with the settings that a folder has.");

    /// <exception cref="InputException">The copy is missing.</exception>
    public static string Resolved(Setting setting, string value, string folder) => setting.Kind != SettingKind.File ? value
        : Path.Combine(folder, value) is var copy && File.Exists(copy) ? copy
        : throw new InputException($"{folder} has lost its copy of the file for {setting.Flag}; give {setting.Flag} again, or {setting.Flag} {Setting.None} to `evenlight update`.");

    private static string Change(Setting setting, string[] was, string[] now)
    {
        string Shown(string[] given) => given.Length == 0 ? setting.Default : string.Join(' ', given);

        return setting.Kind is not (SettingKind.File or SettingKind.Switch) ? $"{setting.Flag} was {Shown(was)} and is now {Shown(now)}"
            : now.Length == 0 ? $"{setting.Flag} was given before and is not now"
            : was.Length == 0 ? $"{setting.Flag} is new"
            : $"The file for {setting.Flag} has changed";
    }
}

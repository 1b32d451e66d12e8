using Evenlight.Algorithms;

namespace Evenlight.Seed;

internal enum SettingKind
{
    Text,

    /// <summary>On or off; its value is <c>true</c> or <c>false</c>.</summary>
    Switch,

    /// <summary>May be given several times.</summary>
    List,

    /// <summary>The path of a file, of which the output folder keeps a copy.</summary>
    File,
}

/// <summary>One choice of a job, as a flag: how it is read, how it is written down, and what must be redone when it changes.</summary>
/// <param name="Name">Without the dashes.</param>
/// <param name="Form">What its value is called in the help.</param>
/// <param name="Apply">Throws an <see cref="InputException"/> if the values cannot be used.</param>
/// <param name="Show">The values that give the same settings again. None where it has its default.</param>
internal sealed record Setting(
    string Name, SettingKind Kind, string? Form, string Description, Func<JobSettings, string[], JobSettings> Apply, Func<JobSettings, string[]> Show)
{
    /// <summary>The value that takes a remembered setting back.</summary>
    public const string None = "none";

    public string Flag => $"--{Name}";

    /// <summary>A clause that says what follows from a change. Absent if nothing that is done is touched.</summary>
    public string? Consequence { get; init; }

    /// <summary>How the default is written, if it has a name.</summary>
    public string Default { get; init; } = None;

    /// <summary>Whether its value names a file or a folder.</summary>
    public bool IsPath => Kind == SettingKind.File || Form == "DIR";

    /// <summary>Whether an environment variable can give it too.</summary>
    public bool HasVariable { get; init; } = true;

    public static Setting Text(string name, string form, string description, Func<JobSettings, string, JobSettings> apply, Func<JobSettings, string?> show) =>
        new(name, SettingKind.Text, form, description, (settings, values) => apply(settings, values[^1]), settings => show(settings) is { } value ? [value] : []);

    public static Setting Switch(string name, string description, Func<JobSettings, bool, JobSettings> apply, Func<JobSettings, bool> isOn) =>
        new(name, SettingKind.Switch, null, description, (settings, values) => apply(settings, bool.Parse(values[^1])), settings => isOn(settings) ? ["true"] : [])
        {
            Default = "false",
        };

    /// <summary>It is shown as the path of its copy, which is named for its contents.</summary>
    public static Setting File(string name, string form, string description, Func<JobSettings, string, JobSettings> apply, Func<JobSettings, byte[]?> contents) =>
        Text(name, form, description, apply, settings => contents(settings) is { } bytes ? SettingsRecord.CopyOf(name, bytes).Path : null) with { Kind = SettingKind.File };

    /// <summary>The allowed word that was given, in any case.</summary>
    public static string OneOf(string name, string word, params string[] allowed) =>
        Array.Find(allowed, known => known.Equals(word.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"--{name} takes {string.Join(", ", allowed[..^1])} or {allowed[^1]}, not '{word}'."
            + (Spelling.Nearest(word, allowed) is { } meant ? $" Did you mean '{meant}'?" : ""));

    /// <summary>From lists with commas, in which <c>all</c> stands for every allowed word.</summary>
    public static string[] SomeOf(string name, string[] lists, string[] allowed)
    {
        string[] chosen = [.. lists.SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)).Select(word => OneOf(name, word, [.. allowed, "all"]))];
        return chosen.Contains("all") ? allowed : chosen;
    }
}

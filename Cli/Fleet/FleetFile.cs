using System.CommandLine.Parsing;
using System.Text;
using System.Text.RegularExpressions;
using Evenlight.Algorithms;
using Evenlight.Jobs;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>The file that names a fleet's cameras. Each mistake in it is an <see cref="InputException"/> that names its line and its key.</summary>
internal sealed partial class FleetFile
{
    private const string Out = "out", Defaults = "defaults", Cameras = "cameras", Archive = "archive", Film = "film", StaleAfter = "stale-after", Prune = "prune", Watch = "watch";

    private readonly string folder;
    private readonly string[] processKeys;

    /// <param name="processKeys">The flags of the process, which hold for all cameras.</param>
    public FleetFile(string path, string text, string[] processKeys)
    {
        (folder, this.processKeys) = (Path.GetDirectoryName(Path.GetFullPath(path))!, processKeys);
        List<TomlEntry> entries = TomlEntries.Parse(path, text);
        entries.ForEach(CheckPlace);
        ProcessFlags = entries.FindAll(entry => entry.Key is [_] or [Defaults, _] && processKeys.Contains(entry.Key[^1]));
        Ignored = entries.FindAll(entry => entry.Key is [Cameras, _, string key] && processKeys.Contains(key));

        TomlEntry output = entries.Find(entry => entry.Key is [Out] or [Defaults, Out])
            ?? throw new InputException($"{path} has no key {Out}; begin it with a line such as {Out} = \"results\".");
        string root = output.Read(() => PathOf(One(output)));
        ILookup<string, TomlEntry> defaults = entries.Where(entry => entry.Key is [Defaults, _, ..]).ToLookup(entry => entry.Key[1]);

        // They are checked even if every camera has its own.
        Read("", root, defaults, []);
        Dictionary<string, string> taken = new(StringComparer.OrdinalIgnoreCase);
        Plan = new(root, [.. entries.Where(entry => entry.Key is [Cameras, _, ..]).GroupBy(entry => entry.Key[1]).Select(own =>
        {
            TomlEntry heading = own.First() with { Key = [Cameras, own.Key] };
            string name = CameraName().IsMatch(own.Key) ? own.Key
                : throw heading.Mistake("A camera's name is that of its folder, so it has up to 64 letters, digits, spaces, dots, hyphens and underscores, and no dot or space at either end.");
            CameraPlan camera = Read(name, root, defaults, [.. own.Where(entry => entry.Key.Length > 2)], heading);
            string place = RealPath.Of(camera.Folder).Normalize(NormalizationForm.FormC);
            return !taken.TryAdd(place, name) ? throw heading.Mistake($"It would share its folder with the camera {taken[place]}.")
                : camera.Archive == "" ? throw heading.Mistake($"It has no key {Archive}.")
                : camera;
        })]);
    }

    public FleetPlan Plan { get; }

    public List<TomlEntry> ProcessFlags { get; }

    /// <summary>Flags of the process that stand under a camera.</summary>
    public List<TomlEntry> Ignored { get; }

    /// <summary>The same text names the same place whatever folder the fleet is started in.</summary>
    public string PathOf(string given) => string.IsNullOrWhiteSpace(given) ? throw new InputException("It needs a path.")
        : BucketAddress.Parse(given)?.ToString() ?? Path.TrimEndingDirectorySeparator(Path.GetFullPath(given, folder));

    private static string One(TomlEntry entry) => entry.Values is [string only] ? only : throw new InputException("It takes one value.");

    private static bool IsOn(TomlEntry entry) => One(entry) is "true" or "false" ? One(entry) == "true" : throw new InputException("It takes true or false.");

    private void CheckPlace(TomlEntry entry)
    {
        string[] cameraKeys = [Archive, Film, StaleAfter, Prune, Watch, .. SettingsTable.All.Select(setting => setting.Name), .. processKeys];
        string Unknown(string key, string[] known) => $"There is no such key.{(Spelling.Nearest(key, known) is { } meant ? $" Did you mean {meant}?" : "")}";

        string? mistake = entry.Key switch
        {
            [Defaults] or [Cameras] or [Cameras, _] => entry.Values is null ? null : $"This must be a table, such as [{Cameras}.north] with its {Archive} on the next line.",
            [Defaults, Film, _] or [Cameras, _, Film, _] or [Defaults, Film] or [Cameras, _, Film] => null,
            [Cameras, _, Out] => $"Each camera's folder is {Out}/NAME, so {Out} stands once, at the top of the file.",
            [Out] or [Defaults, Out] => null,
            [string key] => processKeys.Contains(key) ? null : cameraKeys.Contains(key) ? $"This key belongs under [{Defaults}] or under a camera." : Unknown(key, [Out, Defaults, Cameras]),
            [Defaults, _] or [Cameras, _, _] => !cameraKeys.Contains(entry.Key[^1]) ? Unknown(entry.Key[^1], cameraKeys) : entry.Values is null ? "It takes a value, and not a table." : null,
            [Defaults or Cameras, ..] => "There is no such key. A camera's name that has a dot goes in quotes.",
            _ => Unknown(entry.Key[0], [Defaults, Cameras]),
        };
        if (mistake is not null)
        {
            throw entry.Mistake(mistake);
        }
    }

    /// <param name="heading">Absent for the defaults alone, which need not go together until a camera has added its own.</param>
    private CameraPlan Read(string name, string root, ILookup<string, TomlEntry> defaults, TomlEntry[] entries, TomlEntry? heading = null)
    {
        ILookup<string, TomlEntry> own = entries.ToLookup(entry => entry.Key[2]);
        TomlEntry[] All(string key) => [.. own.Contains(key) ? own[key] : defaults[key]];
        T? Value<T>(string key, Func<TomlEntry, T> read) => All(key) is [TomlEntry entry, ..] ? entry.Read(() => read(entry)) : default;

        // A filtered archive that is missing is a trouble of the day, as a missing archive is, and no mistake in the file.
        (Dictionary<string, string[]> values, var settings) = ([], new JobSettings(Value(Archive, entry => PathOf(One(entry))) ?? ""));
        foreach (Setting setting in SettingsTable.All)
        {
            if (Value(setting.Name, entry => ValuesOf(setting, entry)) is [_, ..] given)
            {
                values[setting.Name] = given;
                settings = setting.IsPath && setting.Kind != SettingKind.File ? settings with { Filtered = given[0] } : Value(setting.Name, _ => setting.Apply(settings, given))!;
            }
        }

        bool prunes = Value(Prune, IsOn);
        Value(Watch, IsOn);
        if (settings.Archive != "")
        {
            heading?.Read(() => SettingsTable.Apply(settings with { Prune = prunes }, new Dictionary<string, string[]>()));
        }

        return new(
            name, Path.Combine(root, name), settings.Archive, Value(Archive, One) ?? "", values, prunes,
            Value<TimeSpan?>(StaleAfter, entry => One(entry) == Setting.None ? null : StatusCommand.ReadStaleAfter(One(entry))), FilmOf(All(Film)));
    }

    /// <summary>None for one that a camera takes back.</summary>
    private string[] ValuesOf(Setting setting, TomlEntry entry) => entry.Values is [Setting.None] && setting.Name != SettingsTable.Hide ? [] : setting.Kind switch
    {
        SettingKind.Switch => [$"{IsOn(entry)}"],
        SettingKind.List => entry.Values!,
        _ when setting.IsPath => [One(entry) == Setting.None ? Setting.None : PathOf(One(entry))],
        _ when setting.Form == "on|off" => [One(entry) switch { "true" => "on", "false" => "off", string word => word }],
        _ => [setting.Form == "LAT,LON" ? string.Join(',', entry.Values!) : One(entry)],
    };

    /// <summary>From <c>true</c>, a file's name, the flags of <c>timelapse</c> as a text or a list, or a table of them.</summary>
    private FilmPlan? FilmOf(TomlEntry[] entries)
    {
        if (entries is [] or [{ Values: ["false" or Setting.None] }] && entries.All(entry => entry.Key[^1] == Film))
        {
            return null;
        }

        FilmPlan Parse(IEnumerable<TomlEntry> some)
        {
            string[] flags = [.. some.SelectMany(entry => entry switch
            {
                { Values: null } or { Key: [.., Film], Values: ["true"] } or { Values: ["false"] } => [],
                { Key: [.., Film] } => (entry.IsArray ? entry.Values : [.. CommandLineParser.SplitCommandLine(entry.Values[0])]) is var words && words is [[not '-', ..], ..] ? ["--out", .. words] : words,
                { Values: ["true"] } => [$"--{entry.Key[^1]}"],
                _ => entry.Values.SelectMany(value => new[] { $"--{entry.Key[^1]}", value }),
            })];
            (string file, Viewing.TimelapseOptions options) = TimelapseCommand.Read(flags.Any(flag => flag.Split('=')[0] == "--out") ? flags : [.. flags, "--out", "film.mp4"]);
            return Path.GetFileName(file) != file ? throw new InputException("A film lies in its camera's folder, so give only its name.")
                : new(file, string.Join(' ', flags), options with { Logo = options.Logo is null ? null : PathOf(options.Logo) });
        }

        Array.ForEach(entries, entry => entry.Read(() => Parse([entry])));
        return entries[0].Read(() => Parse(entries));
    }

    /// <summary>Windows keeps some names for devices.</summary>
    [GeneratedRegex(@"^(?!(CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9])(\.|\z))[\w][\w .-]{0,63}(?<![. ])\z", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex CameraName();
}

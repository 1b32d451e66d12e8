using System.CommandLine;
using Evenlight.Seed;

namespace Evenlight.Cli;

/// <summary>Some of a job's settings as the flags of a command.</summary>
internal sealed class SettingFlags(IEnumerable<Setting> settings)
{
    private readonly (Setting Setting, Option Option)[] flags = [.. settings.Select(setting => (setting, OptionOf(setting)))];

    public void AddTo(Command command) => Array.ForEach(flags, flag => command.Options.Add(flag.Option));

    /// <summary>The values of those that were given, by name.</summary>
    public Dictionary<string, string[]> Given(ParseResult parsed) => flags
        .Select(flag => (flag.Setting.Name, Values: flag.Option switch
        {
            Option<bool?> onOrOff => parsed.GetValue(onOrOff) is bool isOn ? [$"{isOn}"] : [],
            Option<string[]> list => parsed.GetValue(list) ?? [],
            _ => parsed.GetValue((Option<string?>)flag.Option) is string text ? [text] : (string[])[],
        }))
        .Where(flag => flag.Values.Length > 0)
        .ToDictionary();

    /// <exception cref="Algorithms.InputException">A value cannot be understood.</exception>
    public ScanOptions ReadScan(ParseResult parsed) => SettingsTable.Apply(new(""), Given(parsed)).Scan;

    private static Option OptionOf(Setting setting)
    {
        Option Of<T>()
        {
            var option = new Option<T>(setting.Flag) { HelpName = setting.Form, Description = setting.Description };
            return setting.HasVariable ? option.FromEnvironment() : option;
        }

        return setting.Kind switch
        {
            SettingKind.Switch => Of<bool?>(),
            SettingKind.List => Of<string[]>(),
            _ => Of<string?>(),
        };
    }
}

using System.Globalization;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Every setting that an output folder remembers. The commands' flags, the stored record and its comparison all come from here.</summary>
internal static class SettingsTable
{
    public const string Hide = "hide";

    private const string AllPlaced = "every frame is judged and aligned again, and its pictures are redone";
    private const string AllPictures = "every frame's pictures are redone", CleanPictures = "every clean frame is redone";
    private const string Paired = "the frames whose twin or model changes are redone";
    private const int MostPairSeconds = 3600;

    private static readonly string[] ProductNames = [.. Products.All.Names(), ProductSets.Reflectance];
    private static readonly string[] Reasons = [.. SkipReason.All, PlacementRecords.Duplicate];

    public static IReadOnlyList<Setting> All { get; } =
    [
        new("products", SettingKind.List, "LIST", $"What to make, from {string.Join(", ", ProductNames)} or all; clean,mask by default. The reflectance is always made.",
            (settings, lists) => Setting.SomeOf("products", lists, ProductNames) is [_, ..] names ? settings with { Products = ProductSets.Called(names) } : settings,
            settings => settings.Products == Products.Default ? [] : [string.Join(',', settings.Products.Names().DefaultIfEmpty(ProductSets.Reflectance))])
        {
            Default = string.Join(',', Products.Default.Names()),
            Consequence = "missing products are made, and those that are no longer asked for stay but are not made for new frames",
        },
        Setting.Text(
            "shadows", "remove|keep", "Remove shadows (the default), or keep them and only align and grade.",
            (settings, word) => settings with { KeepsShadows = Setting.OneOf("shadows", word, "remove", "keep") == "keep" },
            settings => settings.KeepsShadows ? "keep" : null) with { Default = "remove", Consequence = AllPictures },
        Setting.Text(
            "format", "jpeg|png", "Of the pictures in colour: jpeg (the default), or png, which loses nothing.",
            (settings, word) => settings with { IsLossless = Setting.OneOf("format", word, "jpeg", "jpg", "png") == "png" },
            settings => settings.IsLossless ? "png" : null) with { Default = "jpeg", Consequence = "the pictures in colour are redone" },
        Setting.Text(
            "place", "LAT,LON", "Where the camera stands, in degrees. The sun's height then decides what is night.",
            (settings, text) => settings with
            {
                Place = Place.Read(text) ?? throw new InputException($"--place takes degrees north and east, such as 45.46,9.19 or -33.9,18.4, not '{text}'."),
            },
            settings => settings.Place?.ToString()) with { Consequence = AllPlaced },
        Setting.Switch(
            "retain", "Keep frames whose originals are gone in the tables, films and curves.", (settings, isOn) => settings with { Retain = isOn }, settings => settings.Retain)
            with { Consequence = $"frames whose originals are gone are in the results with it, and in {OutputNames.Retired}/ without it" },
        Setting.Text(
            "method", "NAME", "How the reflectance is found: anchored (the default) or weiss.",
            (settings, word) => settings with { Method = MethodNames.Parse(Setting.OneOf("method", word, "anchored", "weiss")) },
            settings => settings.Method == ReflectanceMethod.Anchored ? null : settings.Method.Name())
            with { Default = "anchored", Consequence = $"the reflectances and {AllPictures}" },
        new("keep", SettingKind.List, "LIST", $"Reasons that are not to skip a frame, from {string.Join(", ", Reasons)} or all.",
            (settings, lists) => settings with { Keep = [.. Setting.SomeOf("keep", lists, Reasons)] },
            settings => settings.Keep.IsEmpty ? [] : [string.Join(',', settings.Keep.Order(StringComparer.Ordinal))])
        {
            Consequence = "the frames with those reasons are judged again, and any that are now skipped lose their pictures",
        },
        Setting.Text(
            "align", "on|off", "Align the frames (the default), or take the camera to be steady.",
            (settings, word) => settings with { Aligns = Setting.OneOf("align", word, "on", "off") == "on" },
            settings => settings.Aligns ? null : "off") with { Default = "on", Consequence = AllPlaced },
        Setting.File(
            "ignore", "MASK", "An image that is white where alignment must not look.",
            (settings, path) => settings with { IgnoreMask = MaskFile.Load(path, mayBeEmpty: true) }, settings => settings.IgnoreMask) with { Consequence = AllPlaced },
        Setting.File(
            "protect", "MASK", "An image of the frames' shape that is white where the scene is only to be graded, with nothing removed.",
            (settings, path) => settings with { ProtectMask = MaskFile.Load(path) }, settings => settings.ProtectMask) with { Consequence = AllPictures },
        Setting.File(
            Hide, "MASK", $"An image of the frames' shape that is white where every picture is to be black. It stays in force until --hide {Setting.None}.",
            (settings, path) => path == Setting.None ? settings with { LiftsHide = true } : settings with { HideMask = MaskFile.Load(path) },
            settings => settings.HideMask) with { Consequence = $"the reflectances and {AllPictures}" },
        Setting.Text(
            "balance", "METHOD", $"White balance: {string.Join(", ", BalanceMethods.Names)}.",
            (settings, word) => settings with { Balance = Setting.OneOf("balance", word, [.. BalanceMethods.Names]) }, settings => settings.Balance)
            with { Consequence = CleanPictures },
        Setting.Switch("denoise", "Smooth the noise in lifted shadows.", (settings, isOn) => settings with { Denoise = isOn }, settings => settings.Denoise)
            with { Consequence = CleanPictures },
        Setting.Text(
            "filtered", "DIR", "Twins of the frames, taken through a coloured filter.",
            (settings, path) => settings with { Filtered = Archives.Existing(path) }, settings => settings.Filtered) with { Consequence = Paired },
        Setting.File(
            "model", "FILE", "The chromagenic model for --filtered; generic by default.",
            (settings, path) => settings with { ChromagenicModel = ChromagenicModel.Parse(WholeFile.ReadInput(path), path).ToJson() },
            settings => settings.ChromagenicModel) with { Consequence = Paired },
        Setting.Text(
            "pair-within", "N", $"The most seconds between a frame and its twin; {FramePairing.DefaultTolerance.TotalSeconds} by default.",
            (settings, text) => int.TryParse(text, CultureInfo.InvariantCulture, out int seconds) && seconds is >= 0 and <= MostPairSeconds
                ? settings with { PairWithin = TimeSpan.FromSeconds(seconds) }
                : throw new InputException($"--pair-within takes a whole number from 0 to {MostPairSeconds}, not '{text}'."),
            settings => settings.PairWithin == FramePairing.DefaultTolerance ? null : $"{settings.PairWithin.TotalSeconds}")
            with { Default = $"{FramePairing.DefaultTolerance.TotalSeconds}", Consequence = Paired },
        .. ScanSettings.Times,
        .. ScanSettings.Limits,
    ];

    /// <param name="values">By the settings' names.</param>
    /// <exception cref="InputException">A value cannot be used, or two do not go together.</exception>
    public static JobSettings Apply(JobSettings start, IReadOnlyDictionary<string, string[]> values)
    {
        JobSettings settings = All.Where(setting => values.ContainsKey(setting.Name)).Aggregate(start, (soFar, setting) => setting.Apply(soFar, values[setting.Name]));
        string? conflict = settings.Scan.From > settings.Scan.To ? "--from is later than --to."
            : settings is { Filtered: null, ChromagenicModel: not null } ? "--model is of no use without --filtered."
            : settings.Filtered is { } twins && OutputFolder.Contains(twins, settings.Archive)
                ? "--filtered needs a folder of its own, which holds none of the archive's frames."
            : settings is { Retain: true, Prune: true } ? "--prune deletes the results that --retain keeps; to delete them, add --retain false."
            : null;
        return conflict is null ? settings : throw new InputException(conflict);
    }
}

using System.Collections.Immutable;
using System.CommandLine;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;
using Evenlight.Imaging;
using Evenlight.Messages;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Cli;

/// <summary>The flags that <c>run</c> and <c>seed</c> share.</summary>
internal sealed class JobFlags(bool isSeed)
{
    private static readonly string[] ProductNames = [.. Products.All.Names(), ProductSets.Reflectance];
    private static readonly string[] Reasons = [.. SkipReason.All, PlacementRecords.Duplicate];
    private static readonly ReflectanceMethod[] Methods = [ReflectanceMethod.Anchored, ReflectanceMethod.Weiss];

    private readonly Argument<string> archive =
        new Argument<string>("ARCHIVE") { Description = "The folder or ZIP file of frames. It is only ever read." }.FromEnvironment();

    private readonly Option<string> output = new Option<string>("--out")
    {
        HelpName = "DIR",
        Description = "The folder for the results: a new or empty one, or that of an earlier run.",
        Required = true,
    }.FromEnvironment();

    private readonly Option<string[]> products = Words(
        "--products", $"What to make, from {string.Join(", ", ProductNames)} or all; clean,mask by default. The reflectance is always made.");

    private readonly Option<string?> shadows = Text("--shadows", "remove|keep", "Remove shadows (the default), or keep them and only align and grade.");
    private readonly Option<string?> format = Text("--format", "jpeg|png", "Of the pictures in colour: jpeg (the default), or png, which loses nothing.");
    private readonly Option<string?> place = Text("--place", "LAT,LON", "Where the camera stands, in degrees. The sun's height then decides what is night.");
    private readonly Option<string?> method = Text("--method", "NAME", "How the reflectance is found: anchored (the default) or weiss.");
    private readonly Option<string[]> keep = Words("--keep", $"Reasons that are not to skip a frame, from {string.Join(", ", Reasons)} or all.");
    private readonly Option<string?> ignore = Text("--ignore", "MASK", "An image that is white where alignment must not look.");
    private readonly Option<string?> balance = Text("--balance", "METHOD", $"White balance: {string.Join(", ", BalanceMethods.Names)}.");
    private readonly Option<bool> denoise = Switch("--denoise", "Smooth the noise in lifted shadows.");
    private readonly Option<string?> filtered = Text("--filtered", "DIR", "Twins of the frames, taken through a coloured filter.");
    private readonly Option<string?> model = Text("--model", "FILE", "The chromagenic model for --filtered; generic by default.");

    private readonly Option<int?> pairWithin = WholeNumber.Option(
        "--pair-within", $"The most seconds between a frame and its twin; {FramePairing.DefaultTolerance.TotalSeconds} by default.", 0, 3600);

    private readonly Option<bool> watch = Switch("--watch", "Keep running, and take in new frames as they arrive.");
    private readonly Option<bool> prune = Switch("--prune", "Remove the results of vanished frames even when most of the archive has vanished.");
    private readonly ComputeFlags compute = new(mayBeIdle: isSeed);
    private readonly ScanFlags scan = new();
    private readonly DashboardFlags dashboard = new(onByDefault: isSeed);

    public void AddTo(Command command)
    {
        command.Arguments.Add(archive);
        foreach (Option option in (Option[])[output, products, shadows, format, place, watch, method, keep, ignore, balance, denoise, filtered, model, pairWithin, prune])
        {
            command.Options.Add(option);
        }

        scan.AddTo(command);
        compute.AddTo(command);
        dashboard.AddTo(command);
    }

    /// <exception cref="InputException">A value cannot be used.</exception>
    public JobRequest Read(ParseResult parsed)
    {
        DashboardOptions monitoring = dashboard.Read(parsed);
        ImmutableHashSet<string>? wanted = Choices(parsed, products, ProductNames);
        string? methodName = Choice(parsed, method, [.. Methods.Select(each => each.Name())]);
        var settings = new JobSettings(JobSettings.ExistingArchive(parsed.GetRequiredValue(archive)))
        {
            Scan = scan.Read(parsed),
            Place = parsed.GetValue(place) is not string where ? null : Place.Read(where)
                ?? throw new InputException($"--place takes degrees north and east, such as 45.46,9.19 or -33.9,18.4, not '{where}'."),
            Products = wanted is null
                ? Products.Default
                : ProductSets.Named.Where(each => wanted.Contains(each.Name)).Aggregate(Products.None, (all, each) => all | each.Product),
            Method = Methods.First(each => methodName is null || each.Name() == methodName),
            Keep = Choices(parsed, keep, Reasons) ?? [],
            IgnoreMask = parsed.GetValue(ignore) is string mask ? ReadMask(mask) : null,
            Balance = Choice(parsed, balance, [.. BalanceMethods.Names]),
            KeepsShadows = Choice(parsed, shadows, ["remove", "keep"]) == "keep",
            IsLossless = Choice(parsed, format, ["jpeg", "jpg", "png"]) == "png",
            Denoise = parsed.GetValue(denoise),
            Watch = parsed.GetValue(watch),
            Prune = parsed.GetValue(prune),
        };
        string folder = parsed.GetRequiredValue(output);
        return string.IsNullOrWhiteSpace(folder)
            ? throw new InputException("--out needs the name of a folder.")
            : new JobRequest(WithTwins(settings, parsed), folder, compute.Read(parsed), monitoring);
    }

    private JobSettings WithTwins(JobSettings settings, ParseResult parsed)
    {
        string? modelPath = parsed.GetValue(model);
        if (parsed.GetValue(filtered) is not string folder)
        {
            return modelPath is null ? settings : throw new InputException("--model is of no use without --filtered.");
        }

        string twins = JobSettings.ExistingArchive(folder);
        if (OutputFolder.Contains(twins, settings.Archive))
        {
            throw new InputException("--filtered needs a folder of its own, which holds none of the archive's frames.");
        }

        return settings with
        {
            Filtered = twins,
            ChromagenicModel = PairFlags.ReadModel(modelPath).ToJson(),
            PairWithin = parsed.GetValue(pairWithin) is int seconds ? TimeSpan.FromSeconds(seconds) : settings.PairWithin,
        };
    }

    /// <summary>Decoded once here, so that a bad mask is refused at once and not by every worker.</summary>
    private static byte[] ReadMask(string path)
    {
        ImageFile.ReadMask(path);
        return File.ReadAllBytes(path);
    }

    private static Option<string?> Text(string name, string helpName, string description) =>
        new Option<string?>(name) { HelpName = helpName, Description = description }.FromEnvironment();

    private static Option<string[]> Words(string name, string description) =>
        new Option<string[]>(name) { HelpName = "LIST", Description = description }.FromEnvironment();

    private static Option<bool> Switch(string name, string description) => new Option<bool>(name) { Description = description }.FromEnvironment();

    private static string? Choice(ParseResult parsed, Option<string?> option, string[] allowed) =>
        parsed.GetValue(option) is string word ? Known(option, word, allowed) : null;

    /// <summary>A list with commas, or the flag repeated. Absent if it names nothing.</summary>
    private static ImmutableHashSet<string>? Choices(ParseResult parsed, Option<string[]> option, string[] allowed)
    {
        string[] words = [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))];
        ImmutableHashSet<string> chosen = [.. words.Select(word => Known(option, word, [.. allowed, "all"]))];
        return chosen.IsEmpty ? null : chosen.Contains("all") ? [.. allowed] : chosen;
    }

    private static string Known(Option option, string word, string[] allowed) =>
        Array.Find(allowed, name => name.Equals(word.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"{option.Name} takes {string.Join(", ", allowed[..^1])} or {allowed[^1]}, not '{word}'."
            + (Spelling.Nearest(word, allowed) is { } meant ? $" Did you mean '{meant}'?" : ""));
}

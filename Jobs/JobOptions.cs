using Evenlight.Algorithms;
using Evenlight.Algorithms.Judging;
using Evenlight.Seed;
using Evenlight.Worker;

namespace Evenlight.Jobs;

/// <summary>The choices of a job. The defaults are those of <c>evenlight run</c> with no flags.</summary>
public sealed class JobOptions
{
    /// <summary>What to make of each frame, by the names of <c>--products</c>; <c>clean</c> and <c>mask</c> by default.</summary>
    public IReadOnlyList<string> Products { get; init; } = [.. Seed.Products.Default.Names()];

    /// <summary>Whether frames are only aligned and graded, with nothing removed.</summary>
    public bool KeepShadows { get; init; }

    /// <summary>Whether the pictures in colour are PNG files, not JPEG.</summary>
    public bool Lossless { get; init; }

    /// <summary>The first moment to take frames from.</summary>
    public DateTime? From { get; init; }

    /// <summary>The last moment to take frames from.</summary>
    public DateTime? To { get; init; }

    /// <summary>Where the camera stands, in degrees north and east. The sun's height then decides what is night.</summary>
    public (double Latitude, double Longitude)? Place { get; init; }

    /// <summary>The IANA zone where the camera stands, such as <c>Europe/Rome</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The zone of times that carry no offset, if it is another.</summary>
    public string? ClockZone { get; init; }

    /// <summary>Compute threads; one for each core by default.</summary>
    public int? Threads { get; init; }

    /// <summary>Bytes of memory to aim for; by default 350 MB a thread and at least 700 MB, within what the machine has.</summary>
    public long? MemoryBytes { get; init; }

    internal JobSettings ToSettings(string archive)
    {
        NodaTime.DateTimeZone? Zone(string name, string? id) => id is null ? null : Zones.Find(name, id);

        var zones = new Zones(Zone(nameof(TimeZone), TimeZone), Zone(nameof(ClockZone), ClockZone));
        Place? place = Place is var (latitude, longitude) ? new(latitude, longitude) : null;
        return new(Archives.Existing(archive))
        {
            Scan = new() { From = From, To = To, Zones = (TimeZone ?? ClockZone) is null ? null : zones },
            Place = place is { IsOnEarth: false } ? throw new InputException($"{place} is no place on earth; give degrees north and east.") : place,
            Products = Products.Aggregate(Seed.Products.None, (all, name) => all | ProductCalled(name)),
            KeepsShadows = KeepShadows,
            IsLossless = Lossless,
        };
    }

    internal ComputeLimits ToLimits() => Threads is < 1 or > Messages.AskForWork.MostThreads
        ? throw new InputException($"{nameof(Threads)} must be from 1 to {Messages.AskForWork.MostThreads}.")
        : ComputeLimits.For(Threads, MemoryBytes);

    private static Products ProductCalled(string name) => name == ProductSets.Reflectance ? Seed.Products.None
        : ProductSets.Named.FirstOrDefault(each => each.Name == name) is { Name: not null } named ? named.Product
        : throw new InputException($"There is no product '{name}'; there are {string.Join(", ", Seed.Products.All.Names())}.");
}

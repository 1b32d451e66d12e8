namespace Evenlight.Seed;

/// <summary>Which files of an archive to take, and how to read their times.</summary>
internal sealed record ScanOptions
{
    /// <summary>Absent to work the rule out from the archive.</summary>
    public TimeFormat? TimeFormat { get; init; }

    /// <summary>Absent to leave the times as they were written.</summary>
    public Zones? Zones { get; init; }

    /// <summary>Added to every time, before any zone is applied.</summary>
    public TimeSpan ClockShift { get; init; }

    public VideoOptions Videos { get; init; } = new();

    /// <summary>The first moment to take, as the times are shown.</summary>
    public DateTime? From { get; init; }

    /// <summary>The last moment to take.</summary>
    public DateTime? To { get; init; }

    public DailyHours? Hours { get; init; }

    /// <summary>Globs, as <see cref="PathGlobs"/> reads them. If there are any, a file must match one.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Left out if it lies within the archive.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>Whether an archive without times is to be refused.</summary>
    public bool NeedsTimes
    {
        get => field || HasTimeLimits;
        private init;
    }

    private bool HasTimeLimits => From is not null || To is not null || Hours is not null;

    /// <summary>For a caller that wants every file and applies <see cref="Selects(ScannedFile)"/> itself.</summary>
    public ScanOptions WithoutTimeLimits() => this with { From = null, To = null, Hours = null, NeedsTimes = NeedsTimes };

    public bool Selects(ScannedFile file) => Selects(file.Time);

    public bool Selects(DateTime? time) =>
        time is { } moment ? !(moment < From) && !(moment > To) && (Hours?.Contains(moment) ?? true) : !HasTimeLimits;
}

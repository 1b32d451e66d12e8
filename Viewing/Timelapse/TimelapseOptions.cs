using System.Drawing;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>The products that make a film. Each but the last is named as its column in the ledger.</summary>
internal enum TimelapseProduct
{
    Clean,
    Registered,
    Reflectance,
}

/// <summary>Which frames go into a time-lapse, and how they are shown.</summary>
internal sealed record TimelapseOptions
{
    public TimelapseProduct Product { get; init; }

    /// <summary>The product's column in the ledger.</summary>
    public string ProductName => Product.ToString().ToLowerInvariant();

    /// <summary>Absent for the view with the most frames.</summary>
    public int? View { get; init; }

    /// <summary>Only its limits on time and its globs are used.</summary>
    public ScanOptions Limits { get; init; } = new();

    /// <summary>If given, each day is shown by its one frame nearest this time.</summary>
    public TimeSpan? Daily { get; init; }

    /// <summary>Whether each day is shown by its clearest frame.</summary>
    public bool DailyBest { get; init; }

    /// <summary>In seconds.</summary>
    public double? Duration { get; init; }

    /// <summary>How many neighbouring frames are mixed into each.</summary>
    public int Blend { get; init; } = 1;

    /// <summary>On the view's canvas.</summary>
    public Rectangle? Crop { get; init; }

    /// <summary>Whether the film is cropped to what nearly all of its frames show.</summary>
    public bool CropsToShown { get; init; }

    /// <summary>If given, the film is cropped to the largest box in the middle that has this width over its height, once it is turned.</summary>
    public double? Shape { get; init; }

    public Turn Turn { get; init; }

    /// <summary>If given, only frames of these days are shown.</summary>
    public IReadOnlySet<DayOfWeek>? Weekdays { get; init; }

    /// <summary>Whether the light and the sky are steadied over time.</summary>
    public bool Smooth { get; init; }

    /// <summary>The source of the frame whose light the whole film gets. Such a film is smooth too.</summary>
    public string? Light { get; init; }

    /// <summary>In seconds: how much longer the last frame stays.</summary>
    public double Hold { get; init; }

    public string? Title { get; init; }

    /// <summary>The path of a picture.</summary>
    public string? Logo { get; init; }

    /// <summary>On the scale of <see cref="Imaging.Mp4Encoder"/>.</summary>
    public int? Quality { get; init; }

    public bool Stamp { get; init; }

    /// <summary>Whether the frame as it was shot stands to the left of the product.</summary>
    public bool SideBySide { get; init; }

    /// <summary>Where the originals are, if no longer where the job found them.</summary>
    public string? Archive { get; init; }

    public double? FramesPerSecond { get; init; }

    /// <summary>The box that the whole film is made to fit.</summary>
    public (int Width, int Height)? Size { get; init; }
}

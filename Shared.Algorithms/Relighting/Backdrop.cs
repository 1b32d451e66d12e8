namespace Evenlight.Algorithms;

/// <summary>A subsequence's reflectance, prepared for comparing frames with it. It never changes, so any threads may share it.</summary>
internal sealed class Backdrop
{
    /// <summary>In log brightness, warmth and tint. A larger step between subsequences is a change in the scene, which must not linger.</summary>
    private static readonly float[] LargestFade = [0.4f, 0.3f, 0.03f];

    /// <summary>In cells of the tone grid: a fade must be too broad to show the shape of anything that has gone.</summary>
    private const float FadeBlur = 2;

    /// <summary>In cells: the blur over which slow light sets in below the skyline.</summary>
    private const float SkylineBlur = 4;

    /// <summary>Pixels to a cell from which a picture is large enough for <c>isRough</c>.</summary>
    private const int LargeStep = 3;

    /// <param name="picture">The reflectance, which this keeps.</param>
    /// <param name="isRough">Whether only slow light will be taken out. A large picture then gets cells twice as wide, for a quarter of the work.</param>
    public Backdrop(CanvasFrame picture, SampleStatistics statistics, bool isRough = false)
    {
        Grid usual = Grid.For(picture.Width, picture.Height);
        (Picture, Grid) = (picture, isRough && usual.Step >= LargeStep ? usual.Coarser : usual);
        Grid samples = new(Grid.Width, Grid.Height, usual.Coarser.Step / Grid.Step);
        Logs = Opponent.Take(Grid.Logs(Picture, new Workspace()));
        (Tone, Overlay) = (statistics.Tone, statistics.Overlay);
        using var workspace = new Workspace();
        Plane matte = SkyMatte.Of(Enlarger.Enlarge(samples, statistics.Sky, workspace).Above(0.9f), Logs);

        // A cell on the skyline is partly sky, and counts as that.
        Sky = matte.Combine(Blur.Box(matte, 1, workspace), (own, around) => Math.Clamp(2 * around, own, 1));
        Turnover = new(Grid.Width, Grid.Height);
        Enlarger.Enlarge(samples, statistics.Turnover, Turnover);
        Unsettled = UnsettledPlaces.In(Turnover);
        BelowSkyline = Blur.Gaussian(Sky, SkylineBlur).Combine(Sky, (near, sky) => Math.Clamp(1 - (1.7f * near), 0, 1 - sky));
    }

    public Grid Grid { get; }

    public CanvasFrame Picture { get; }

    public Opponent Logs { get; }

    public Overlay Overlay { get; }

    /// <inheritdoc cref="SampleStatistics.Tone"/>
    public LogImage Tone { get; }

    /// <summary>1 in the sky.</summary>
    public Plane Sky { get; }

    /// <inheritdoc cref="SampleStatistics.Turnover"/>
    public Plane Turnover { get; }

    public UnsettledPlaces? Unsettled { get; }

    /// <summary>1 on the ground, falling softly to 0 at the skyline: for light that does not follow the frame's own edges.</summary>
    public Plane BelowSkyline { get; }

    public long Bytes => (3L * Picture.Width * Picture.Height) + (28L * Sky.Area);

    public Comparison Compare(CanvasFrame frame, Workspace workspace)
    {
        Plane seen = Grid.Plane(workspace);
        frame.Coverage.Draw(Grid, seen);
        Overlay.Strike(frame.Footprint, Grid, seen);
        Overlay.Strike(frame.Footprint.Unmoved(frame.Width, frame.Height), Grid, seen);
        return Comparison.Of(Opponent.Take(Grid.Logs(frame, workspace)), seen, new(Logs, Sky, Turnover), workspace);
    }

    /// <summary>Log gains on the tone grid that give a clean frame a share of another subsequence's light.</summary>
    public LogImage ToneTowards(LogImage other, float share)
    {
        Opponent step = Opponent.Take(LogImage.From(c => Blur.Gaussian(other[c].Combine(Tone[c], (theirs, ours) => theirs - ours), FadeBlur)));
        Opponent fade = Opponent.From(axis => step[axis].Map(log => share * Math.Clamp(log, -LargestFade[axis], LargestFade[axis])));
        return LogImage.From(c =>
        {
            var channel = new Plane(Tone.Width, Tone.Height);
            fade.Channel(c, channel);
            return channel;
        });
    }
}

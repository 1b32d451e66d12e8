namespace Evenlight.Algorithms;

/// <summary>A subsequence's reflectance, prepared for comparing frames with it. It never changes, so any threads may share it.</summary>
internal sealed class Backdrop
{
    /// <param name="rgb">The reflectance as interleaved 16-bit sRGB.</param>
    public Backdrop(ushort[] rgb, int width, int height, SampleStatistics statistics)
    {
        Grid = Grid.For(width, height);
        Picture = CanvasFrame.From16Bit(rgb, width, height);
        Logs = Opponent.Take(Grid.Logs(Picture, new Workspace()));
        Tone = statistics.Tone;
        Unrest = Refined(statistics.Unrest);
        Sky = new(Grid, Picture, statistics.Sky);
    }

    public Grid Grid { get; }

    public CanvasFrame Picture { get; }

    public Opponent Logs { get; }

    /// <inheritdoc cref="SampleStatistics.Unrest"/>
    public Plane Unrest { get; }

    /// <inheritdoc cref="SampleStatistics.Tone"/>
    public LogImage Tone { get; }

    public SkyMatte Sky { get; }

    public long Bytes => (4L * Picture.Width * Picture.Height) + (24L * Unrest.Area);

    private Plane Refined(Plane coarse)
    {
        var fine = new Plane(Grid.Width, Grid.Height);
        Enlarger.Enlarge(new(Grid.Width, Grid.Height, 2), coarse, fine);
        return fine;
    }
}

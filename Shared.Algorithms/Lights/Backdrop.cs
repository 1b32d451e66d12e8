namespace Evenlight.Algorithms;

/// <summary>A subsequence's reflectance, prepared for comparing frames with it. It never changes, so any threads may share it.</summary>
internal sealed class Backdrop
{
    /// <summary>A cell is steady if its tint varies no more than this, in log light, beyond that of the calmest share of the ground.</summary>
    private const float SteadyTint = 0.03f, SteadyShare = 0.15f;

    /// <summary>In log light. A larger step between subsequences is a change in the scene, which must not linger as a glow.</summary>
    private const float LargestFade = 0.5f;

    /// <param name="rgb">The reflectance as interleaved 16-bit sRGB.</param>
    public Backdrop(ushort[] rgb, int width, int height, SampleStatistics statistics)
    {
        Grid = Grid.For(width, height);
        Picture = CanvasFrame.From16Bit(rgb, width, height);
        Logs = Opponent.Take(Grid.Logs(Picture, new Workspace()));
        Tone = statistics.Tone;
        Overlay = statistics.Overlay;
        Printed = Refined(statistics.Printed);
        (Plane glow, Plane warmth, Plane tint, Plane roughness) = statistics.Habits;
        Habits = new(Refined(glow), Refined(warmth), Refined(tint), Refined(roughness));
        Brightest = Quantile.Of(Logs.Brightness.Clone().Pixels, 0.995f);
        float steadyTint = SteadyTint + Quantile.Of([.. Enumerable.Range(0, tint.Area).Where(i => statistics.Sky.Data[i] == 0).Select(i => tint.Data[i])], SteadyShare);
        Steady = Habits.Tint.Map(unrest => unrest <= steadyTint ? 1 : 0);
        Sky = new(Grid, Picture, statistics.Sky);
    }

    public Grid Grid { get; }

    public CanvasFrame Picture { get; }

    public Opponent Logs { get; }

    public Habits Habits { get; }

    /// <summary>1 in the cells whose tint changes least, which therefore show the light's tint and not the season's.</summary>
    public Plane Steady { get; }

    /// <summary>The log brightness of the brightest surfaces.</summary>
    public float Brightest { get; }

    public Overlay Overlay { get; }

    /// <inheritdoc cref="SampleStatistics.Printed"/>
    public Plane Printed { get; }

    /// <inheritdoc cref="SampleStatistics.Tone"/>
    public LogImage Tone { get; }

    public SkyMatte Sky { get; }

    public long Bytes => (4L * Picture.Width * Picture.Height) + (48L * Steady.Area);

    /// <summary>Log gains on the tone grid that give a clean frame a share of another subsequence's light.</summary>
    public LogImage ToneTowards(LogImage other, float share) => LogImage.From(c =>
        Plane.From(Tone.Width, Tone.Height, (x, y) => share * Math.Clamp(other[c][x, y] - Tone[c][x, y], -LargestFade, LargestFade)));

    private Plane Refined(Plane coarse)
    {
        var fine = new Plane(Grid.Width, Grid.Height);
        Enlarger.Enlarge(new(Grid.Width, Grid.Height, 2), coarse, fine);
        return fine;
    }
}

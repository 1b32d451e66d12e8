using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;

namespace Evenlight.Algorithms.Relighting;

/// <summary>A subsequence's reflectance, prepared for comparing frames with it. It never changes, so any threads may share it.</summary>
internal sealed class Backdrop
{
    /// <summary>In log brightness, warmth and tint. A larger step between subsequences is a change in the scene, which must not linger.</summary>
    private static readonly float[] LargestFade = [0.6f, 0.3f, 0.03f];

    /// <summary>In cells of the tone grid: a fade must be too broad to show the shape of anything that has gone.</summary>
    private const float FadeBlur = 2;

    /// <summary>Pixels to a cell from which a picture is large enough for <c>isRough</c>.</summary>
    private const int LargeStep = 3;

    /// <param name="picture">The reflectance, which this keeps.</param>
    /// <param name="isRough">Whether only slow light will be taken out. A large picture then gets cells twice as wide, for a quarter of the work.</param>
    public Backdrop(CanvasFrame picture, SampleStatistics statistics, bool isRough = false)
    {
        Grid usual = Grid.For(picture.Width, picture.Height);
        (Picture, Statistics, Grid) = (picture, statistics, isRough && usual.Step >= LargeStep ? usual.Coarser : usual);
        Grid samples = Grid.Blocks(usual.Coarser);
        Opponent logs = Opponent.Take(Grid.Logs(Picture, new Workspace()));
        using var workspace = new Workspace();
        Plane matte = SkyMatte.Of(Enlarger.Enlarge(samples, statistics.Sky, workspace).Above(0.9f), logs);

        // A cell on the skyline is partly sky, and counts as that.
        Plane sky = matte.Combine(Blur.Box(matte, 1, workspace), (own, around) => Math.Clamp(2 * around, own, 1));
        Scene = new(logs, sky, Enlarger.Enlarge(samples, statistics.Turnover, new Workspace()));
        Unsettled = UnsettledPlaces.In(Scene.Turnover);
        NearbyTurnover = Blur.Broad(Scene.Turnover, 8, 1, new Workspace());
        Detail = Texture.Of(logs.Brightness, new Workspace());
        Clarity = new(Scene, statistics.Aim.Clarity);
        Horizon = statistics.Aim.Sky is float level ? new(Scene, Detail, level) : null;
    }

    public Grid Grid { get; }

    public CanvasFrame Picture { get; }

    public SampleStatistics Statistics { get; }

    /// <summary>On <see cref="Grid"/>.</summary>
    public Scenery Scene { get; }

    /// <summary>The reflectance's <see cref="Texture"/>.</summary>
    public Plane Detail { get; }

    /// <summary>The scene's turnover, blurred over about eight cells.</summary>
    public Plane NearbyTurnover { get; }

    public Clarity Clarity { get; }

    public UnsettledPlaces? Unsettled { get; }

    /// <summary>Null if there is no sky.</summary>
    public Horizon? Horizon { get; }

    public long Bytes => (3L * Picture.Width * Picture.Height) + (52L * Scene.Sky.Area) + Statistics.Bytes;

    public Comparison Compare(CanvasFrame frame, Workspace workspace)
    {
        Plane seen = Grid.Plane(workspace);
        frame.Coverage.Draw(Grid, seen);
        Plane? covered = Statistics.Overlay.Boxes.Length == 0 ? null : workspace.CopyOf(seen);
        Statistics.Overlay.Strike(frame.Footprint, Grid, seen);
        Statistics.Overlay.Strike(frame.Footprint.Unmoved(frame.Width, frame.Height), Grid, seen);
        return Comparison.Of(Opponent.Take(Grid.Logs(frame, workspace)), seen, Scene, LightNetwork.Relighting, workspace) with
        {
            Overlaid = covered?.Fill(i => covered.At(i) - seen.At(i)),
        };
    }

    /// <summary>For each pixel, the linear gains that give the reflectance's ground the look of its clean frames.</summary>
    public LinearImage AimedGains()
    {
        using var workspace = new Workspace();
        Opponent lift = Statistics.Aim.Apply(Scene.Logs, Grid, workspace).Less(Scene.Logs, workspace);
        return LinearImage.From(c => Enlarger.Enlarge(Grid, lift.Channel(c, workspace).Combine(Scene.Sky, (log, sky) => log * (1 - sky)), workspace).Map(MathF.Exp));
    }

    /// <summary>Log gains on the grid that give a clean frame a share of the look of another subsequence.</summary>
    /// <param name="tone">Its <see cref="SampleStatistics.Tone"/>.</param>
    public Opponent FadeTowards(LogImage tone, float share, Workspace workspace)
    {
        Grid blocks = Grid.Blocks(SampleStatistics.ToneGrid(Grid.For(Picture.Width, Picture.Height).Coarser));
        Opponent step = Opponent.Take(LogImage.From(c => Blur.Gaussian(tone[c].Combine(Statistics.Tone[c], (theirs, ours) => theirs - ours), FadeBlur)));
        return Opponent.From(axis => Enlarger.Enlarge(blocks, step[axis].Map(log => share * Math.Clamp(log, -LargestFade[axis], LargestFade[axis])), workspace));
    }
}

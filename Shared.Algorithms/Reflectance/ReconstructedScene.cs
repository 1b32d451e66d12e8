using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>A frame of a sample. Each function may be called on any thread.</summary>
/// <param name="Decode">Gives its pixels, which the caller disposes of, and their place on the canvas.</param>
internal sealed record SampleFrame(Func<ReducedFrame> Reduce, Func<(Raster Source, Homography ToCanvas)> Decode);

/// <summary>A frame that is to get a <see cref="LightThumbnail"/>.</summary>
/// <param name="Decode">Gives it with one pixel for each cell of a grid, or null if it cannot be read.</param>
internal sealed record ThumbnailFrame(long Id, int Day, Func<Grid, CanvasFrame?> Decode);

/// <summary>What a subsequence's reflectance is made from.</summary>
/// <param name="Level">The <see cref="FrameLevel"/> that it is to have, as far as light can explain it.</param>
/// <param name="IsAnchored">False for plain Weiss.</param>
internal sealed record SceneSample(int Width, int Height, IReadOnlyList<SampleFrame> Frames, IReadOnlyList<ThumbnailFrame> Thumbnails, Vector3 Level, bool IsAnchored);

/// <summary>A subsequence's reflectance and what its sample showed besides. Jobs, the library and the tests all make it here.</summary>
/// <param name="Rgb">Interleaved 16-bit sRGB, which lives as long as the workspace that lent it.</param>
/// <param name="Picture">The same in 8 bits.</param>
internal sealed record ReconstructedScene(ushort[] Rgb, CanvasFrame Picture, SampleStatistics Statistics)
{
    /// <param name="spill">Where to keep the sample's frames instead of memory. It is disposed of.</param>
    public static ReconstructedScene Of(SceneSample from, ISpill? spill, Cores cores, Workspace workspace)
    {
        var reduced = new ReducedFrame[from.Frames.Count];
        cores.For(reduced.Length, i => reduced[i] = from.Frames[i].Reduce());
        Overlay overlay = Overlay.Of(reduced);
        using var sample = new FrameSample(reduced.Length, from.Width, from.Height, overlay, spill);
        cores.For(sample.Count, i =>
        {
            (Raster source, Homography toCanvas) = from.Frames[i].Decode();
            using (source)
            {
                sample.Put(i, source, toCanvas);
            }
        });

        ScreenedSample screened = ScreenedSample.Of(sample.Cells, findsChange: from.IsAnchored, cores);
        ushort[] rgb = workspace.Array<ushort>(3 * from.Width * from.Height);
        Reconstruction.Solve(sample, screened, from.IsAnchored ? LightAnchor.Of(screened, cores) : null, from.Level, rgb, cores);

        var picture = CanvasFrame.From16Bit(rgb, from.Width, from.Height);
        var scene = new Scenery(Opponent.Take(sample.Grid.Logs(picture, workspace)), screened.Sky, screened.Turnover);
        var thumbnails = new LightThumbnail?[from.Thumbnails.Count];
        (Aim aim, LightThumbnail[] readable) = cores.Both(() => Aim.Of(screened.Frames, scene, sample.Grid), () =>
        {
            cores.For(thumbnails.Length, i => thumbnails[i] = Thumbnail(from.Thumbnails[i], sample.Grid, scene, overlay));
            return thumbnails.OfType<LightThumbnail>().ToArray();
        });
        return new(rgb, picture, SampleStatistics.Of(sample.Grid, scene, overlay, aim, readable));
    }

    private static LightThumbnail? Thumbnail(ThumbnailFrame frame, Grid grid, Scenery scene, Overlay overlay)
    {
        using CanvasFrame? cells = frame.Decode(grid);
        if (cells is null)
        {
            return null;
        }

        using var workspace = new Workspace();
        var pixels = new Grid(grid.Width, grid.Height, 1);
        Plane ground = pixels.Plane(workspace);
        cells.Coverage.Draw(pixels, ground);
        overlay.Strike(cells.Footprint, pixels, ground);
        ground.Fill(i => ground.At(i) * (Lanes.All(1) - scene.Sky.At(i)));
        Opponent logs = Opponent.Take(pixels.Logs(cells, workspace));
        return LightThumbnail.Of(frame.Id, frame.Day, grid, logs, scene.Logs, ground, Exposure.Excess(logs, scene.Logs, ground));
    }
}

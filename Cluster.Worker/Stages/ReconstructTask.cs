using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Computes a subsequence's reflectance and the statistics that relighting needs beside it.</summary>
internal static class ReconstructTask
{
    public static ReconstructResult Run(ReconstructWork work, ITaskContext context)
    {
        (int width, int height) = work.Canvas;
        using var workspace = new Workspace();
        SceneMask? hidden = work.Hidden.Load(context);
        var sample = new SceneSample(
            width, height, [.. work.Sample.Select(posed => InSample(posed, hidden, context))], [.. work.Thumbnails.Select(dated => InSmall(dated, hidden, context))],
            new Vector3(work.Level.AsSpan()), IsAnchored: work.Method != ReflectanceMethod.Weiss);
        (ushort[] rgb, CanvasFrame picture, SampleStatistics statistics) =
            ReconstructedScene.Of(sample, Spills(work, context) ? new SpillFile(context.ScratchFolder) : null, context.Cores, workspace);

        // The sample's buffers are idle now. The two files, and the backdrop that follows them, take their place.
        BufferPool.MakeRoom(12L * width * height);
        hidden?.Blank(rgb, width, height, channels: 3, Homography.Identity);
        (byte[] statisticsFile, string key) = context.Cores.Both(
            statistics.ToBytes,
            () =>
            {
                using PooledBytes file = FrameCodec.EncodePng16(rgb, width, height);
                context.Write(work.ReflectancePath, file.Written);
                return DecodedReflectances.KeyOf(file.Written);
            });
        context.Write(work.StatisticsPath, statisticsFile);
        if (Spills(work, context) || hidden is not null)
        {
            picture.Dispose();
        }
        else
        {
            DecodedReflectances.Leave(key, picture, context);
        }

        return new(work.FindInvariantAngle ? PooledAngle(work, hidden, context) : null);
    }

    private static bool Spills(ReconstructWork work, ITaskContext context) => context.MemoryBudget < work.WishedBytes();

    private static SampleFrame InSample(PosedFrame posed, SceneMask? hidden, ITaskContext context) => new(
        () => hidden is null ? ReducedFrames.Get(posed.Frame, context) : ReducedFrames.Covered(posed, hidden, context),
        () => context.Read(posed.Frame, file => (AlignedDecoding.Decode(file, posed.Pose.Map(), hidden, out Homography toCanvas), toCanvas)));

    private static ThumbnailFrame InSmall(DatedFrame dated, SceneMask? hidden, ITaskContext context) => new(dated.Frame.Id, LightThumbnail.DayOf(dated.Time), grid =>
    {
        try
        {
            return context.Read(dated.Frame, file => AlignedDecoding.OnCanvas(file, dated.Pose.Map(), hidden, grid.Width, grid.Height, grid.Step));
        }
        catch (InputException)
        {
            // The frame fails by itself when it is relit.
            return null;
        }
    });

    private static float PooledAngle(ReconstructWork work, SceneMask? hidden, ITaskContext context)
    {
        // Pixels across. Shrinking averages away the colour noise of JPEG, which flattens the entropy's minimum.
        const int Width = 240;
        IEnumerable<LinearImage> frames = work.Sample.Select(posed =>
        {
            using Raster small = AlignedDecoding.Shrunk(context.Read(posed.Frame), FrameCodec.ShrinkFor(work.Canvas.Width, Width), posed.Pose.Map(), hidden);
            return small.ToLinear();
        });
        return (float)(InvariantAngle.ByEntropy(frames) ?? LogChromaticity.TypicalAngle);
    }
}

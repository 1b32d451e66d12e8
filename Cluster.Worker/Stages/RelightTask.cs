using System.Collections.Immutable;
using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Relighting;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Messages;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Worker;

/// <summary>Detects the lights in frames of one subsequence, removes them and writes the products.</summary>
internal static class RelightTask
{
    /// <summary>Earlier subsequences are searched for look-alikes until there are so many frames to choose from.</summary>
    private const int AmpleThumbnails = 300;

    public static RelightResult Run(RelightWork work, ITaskContext context)
    {
        SampleStatistics Statistics(FileRef file) => context.Cached($"statistics {file}", () => SampleStatistics.FromBytes(context.Read(file)), read => read.Bytes);

        Backdrop backdrop = context.Cached($"backdrop {work.BackdropFiles} {work.KeepsShadows} {work.Hidden?.File}", () => Load(work, context), loaded => loaded.Bytes);
        LogImage? previousTone = work.Previous is null ? null : Statistics(work.Previous.Statistics).Tone;
        if (previousTone is not null && work is { PreviousLook: { } theirs, Look: { } ours })
        {
            previousTone = LookTask.ToneBeforeLook(previousTone, theirs, backdrop.Statistics, ours);
        }

        List<LightThumbnail> thumbnails = [.. backdrop.Statistics.Thumbnails];
        foreach (FileRef file in work.Earlier.TakeWhile(_ => thumbnails.Count < AmpleThumbnails))
        {
            thumbnails.AddRange(Statistics(file).Thumbnails);
        }

        Grid grid = backdrop.Grid;
        Plane? spared = work.Protected is { Poses.IsEmpty: false } mask ? mask.Load(context)!.Draw(grid.Width, grid.Height, Homography.Scaling(grid.Step, grid.Step)) : null;
        return new([.. work.Items.Select(item => Relight(item, work, backdrop, context, new()
        {
            KeepsShadows = work.KeepsShadows,
            Protected = spared,
            IsSingleFrame = work.Method == ReflectanceMethod.SingleFrame,
            OtherDays = item.Time is DateTime time
                ? thumbnails.FindAll(other => other.Day != LightThumbnail.DayOf(time) && item.LookAlikes?.Contains(other.Frame) != false)
                : [],
            Fade = previousTone is null ? null : (previousTone, item.Fade),
            Diagnostics = item.Paths.Diagnostics is null ? null : new(),
        }))]);
    }

    private static Backdrop Load(RelightWork work, ITaskContext context)
    {
        // The reflectance's file has up to six bytes a pixel, and is not in pooled memory.
        BufferPool.MakeRoom(6L * work.Canvas.Width * work.Canvas.Height);
        CanvasFrame picture = DecodedReflectances.Take(context.Read(work.BackdropFiles.Reflectance), work.Hidden.Load(context), context);
        return new(picture, SampleStatistics.FromBytes(context.Read(work.BackdropFiles.Statistics)), isRough: work.KeepsShadows);
    }

    private static LitFrame Light(RelightItem item, RelightWork work, Backdrop backdrop, ITaskContext context, RelightOptions options, out string? panorama)
    {
        SceneMask? hidden = work.Hidden.Load(context);
        (Raster decoded, Homography toCanvas, panorama) =
            context.Read(item.Frame, file => (AlignedDecoding.Decode(file, item.Pose.Map(), hidden, out Homography map), map, ProductTags.PanoramaIn(file.Span)));
        using Raster source = decoded;
        PairShadows? twin = (item.Filtered, work.ChromagenicModel) is ({ } filtered, { } model)
            ? new ChromagenicRelight(model, backdrop, hidden, context).Detect(source, toCanvas, filtered)
            : null;
        return LitFrame.Of(source, toCanvas, backdrop, options with { Twin = twin }, context.Cores);
    }

    private static FrameLights Relight(RelightItem item, RelightWork work, Backdrop backdrop, ITaskContext context, RelightOptions options)
    {
        using LitFrame lit = Light(item, work, backdrop, context, options, out string? panorama);
        SceneMask? hidden = work.Hidden.Load(context);
        (LightFit lights, ProductPaths paths) = (lit.Shadows.Lights, item.Paths);
        bool isDenoised = work.Denoise && lights.Depth > 0;
        if (paths.Clean is { } jpeg && !IsPng(jpeg) && hidden is null && work.Look is null && !isDenoised)
        {
            // No later step needs the whole picture, so its rows go straight to the encoder.
            using var workspace = new Workspace();
            using PooledBytes file = FrameCodec.EncodeJpeg(new GainRows(lit, workspace), new(item.Time, item.Offset, panorama));
            context.Write(jpeg, file.Written);
        }
        else
        {
            Write(paths.Clean, Clean);
        }

        Write(paths.Mask, lit.Mask);
        Write(paths.Registered, lit.Frame.ToRaster);
        Write(paths.Illumination, lit.GreyCard);
        Write(paths.Invariant, () => Invariant(lit.Frame, work.InvariantAngle ?? LogChromaticity.TypicalAngle));
        Write(paths.Change, lit.Change);
        Write(paths.Diagnostics, Sheet, isOnCanvas: false);
        return new(
            item.Frame.Id, Gains(lights.Sun), Gains(lights.Shade), lit.Shadows.Share(), lit.Gain.AlteredShare(lit.Comparison.Ground), lit.Detection, lit.LookAlikes,
            Colours());

        Raster Blanked(Raster picture)
        {
            hidden?.Blank(picture, Homography.Identity);
            return picture;
        }

        byte[] Colours()
        {
            using Raster? shown = hidden is null ? null : Blanked(lit.Frame.ToRaster());
            return shown is null ? ColourGrid.Of(lit.Frame) : ColourGrid.Of(shown);
        }

        Raster Clean()
        {
            Raster clean = lit.Clean();
            clean = isDenoised ? Denoised(clean, lit, context.Cores) : clean;
            work.Look?.ApplyTo(clean, context.Cores);
            return clean;
        }

        Raster Sheet()
        {
            using Raster clean = Blanked(Clean());
            return options.Diagnostics!.Sheet(lit, clean);
        }

        void Write(string? path, Func<Raster> make, bool isOnCanvas = true)
        {
            if (path is not null)
            {
                using Raster raster = isOnCanvas ? Blanked(make()) : make();
                using PooledBytes file = FrameCodec.Encode(raster, IsPng(path), new(item.Time, item.Offset, isOnCanvas ? panorama : null));
                context.Write(path, file.Written);
            }
        }
    }

    private static bool IsPng(string path) => Path.GetExtension(path) == ".png";

    private static Raster Denoised(Raster noisy, LitFrame lit, Cores cores)
    {
        using (noisy)
        {
            LinearImage image = noisy.ToLinear();
            var shadow = new Plane(image.Width, image.Height);
            Enlarger.Enlarge(lit.Backdrop.Grid, lit.Shadows.Hidden.Map(hidden => Math.Clamp(hidden, 0, 1)), shadow);
            Sieve.Denoise(image, shadow, cores);
            return Raster.From(image);
        }
    }

    private static Raster Invariant(CanvasFrame frame, double degrees)
    {
        using Raster registered = frame.ToRaster();
        Plane codes = InvariantImage.Grey(registered.ToLinear(), degrees).Map(grey => 255 * grey);
        var picture = new Raster(codes.Width, codes.Height, channels: 1);
        Lanes.Narrow(codes.Data, 0, picture.Pixels);
        return picture;
    }

    private static ImmutableArray<float> Gains(Vector3 light)
    {
        Vector3 gains = Vector3.Exp(Opponent.ToRgb(light));
        return [gains.X, gains.Y, gains.Z];
    }
}

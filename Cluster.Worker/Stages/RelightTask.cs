using System.Collections.Immutable;
using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Worker;

/// <summary>Detects the lights in frames of one subsequence, removes them and writes the products.</summary>
internal static class RelightTask
{
    public static RelightResult Run(RelightWork work, ITaskContext context)
    {
        BackdropFiles files = work.BackdropFiles;
        Backdrop backdrop = context.Cached($"backdrop {files} {work.KeepsShadows}", () => Load(work, context), loaded => loaded.Bytes);
        LogImage? previousTone = work.Previous is { Statistics: var file }
            ? context.Cached($"tone {file}", () => SampleStatistics.FromBytes(context.Read(file)).Tone, tone => 12L * tone.Red.Area)
            : null;
        return new([.. work.Items.Select(item => Relight(item, work, backdrop, previousTone, context))]);
    }

    private static Backdrop Load(RelightWork work, ITaskContext context)
    {
        // The reflectance's file has up to six bytes a pixel, and is not in pooled memory.
        BufferPool.MakeRoom(6L * work.Canvas.Width * work.Canvas.Height);
        CanvasFrame picture = DecodedReflectances.Take(context.Read(work.BackdropFiles.Reflectance), context);
        return new(picture, SampleStatistics.FromBytes(context.Read(work.BackdropFiles.Statistics)), isRough: work.KeepsShadows);
    }

    private static FrameLights Relight(RelightItem item, RelightWork work, Backdrop backdrop, LogImage? previousTone, ITaskContext context)
    {
        using var workspace = new Workspace();
        using LitFrame lit = LitFrame.Of(item, work, backdrop, context, workspace);
        (CanvasFrame frame, Illumination light) = (lit.Frame, lit.Light);
        LightFit lights = light.Shadows.Lights;
        ProductPaths paths = item.Paths;
        Write(paths.Clean, Clean);
        Write(paths.Mask, () => LightPictures.Mask(backdrop.Grid, light));
        Write(paths.Registered, frame.ToRaster);
        Write(paths.Illumination, () => LightPictures.GreyCard(backdrop.Grid, light));
        Write(paths.Invariant, () => Invariant(frame, work.InvariantAngle ?? LogChromaticity.TypicalAngle));
        Write(paths.Change, () => LightPictures.Change(backdrop.Grid, light));
        Write(paths.Diagnostics, () => Diagnostics.Sheet(backdrop, light));
        float altered = work.KeepsShadows ? 0 : light.AlteredShare(backdrop);
        return new(item.Frame.Id, Gains(lights.Sun), Gains(lights.Shade), light.Shadows.Share(), altered, lit.Detection);

        Raster Clean()
        {
            LogImage? tone = item.Fade > 0 && previousTone is not null ? backdrop.ToneTowards(previousTone, item.Fade) : null;
            Raster clean = Relighting.Clean(frame, lit.Print, backdrop, light, tone);
            clean = work.Denoise && lights.Depth > 0 ? Denoised(clean, backdrop.Grid, light, context.Cores) : clean;
            work.Look?.ApplyTo(clean, context.Cores);
            return clean;
        }

        void Write(string? path, Func<Raster> make)
        {
            if (path is not null)
            {
                using Raster raster = make();
                using PooledBytes file = FrameCodec.Encode(raster, asPng: Path.GetExtension(path) == ".png", new(item.Time, item.Offset));
                context.Write(path, file.Written);
            }
        }
    }

    private static Raster Denoised(Raster noisy, Grid grid, Illumination light, Cores cores)
    {
        using (noisy)
        {
            LinearImage image = noisy.ToLinear();
            var shadow = new Plane(image.Width, image.Height);
            Enlarger.Enlarge(grid, light.Shadows.Hidden.Map(hidden => Math.Clamp(hidden, 0, 1)), shadow);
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

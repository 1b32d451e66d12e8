using System.Collections.Immutable;
using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Detects the lights in frames of one subsequence, removes them and writes the products.</summary>
internal static class RelightTask
{
    public static RelightResult Run(RelightWork work, ITaskContext context)
    {
        Background background = work.Background;
        Backdrop backdrop = context.Cached($"backdrop {background.Reflectance} {background.Statistics}", () => Load(background, context), b => b.Bytes);
        LogImage? previousTone = work.Previous is { Statistics: var file }
            ? context.Cached($"tone {file}", () => SampleStatistics.FromBytes(context.Read(file)).Tone, tone => 12L * tone.Red.Area)
            : null;
        return new([.. work.Items.Select(item => Relight(item, work, backdrop, previousTone, context))]);
    }

    private static Backdrop Load(Background background, ITaskContext context)
    {
        (ushort[] rgb, int width, int height) = FrameCodec.DecodePng16(context.Read(background.Reflectance));
        return new(rgb, width, height, SampleStatistics.FromBytes(context.Read(background.Statistics)));
    }

    private static FrameLights Relight(RelightItem item, RelightWork work, Backdrop backdrop, LogImage? previousTone, ITaskContext context)
    {
        using var workspace = new Workspace();
        using CanvasFrame frame = FrameRegistration.Load(item.Frame, item.Pose, work.Canvas, context);
        Illumination light = LightDetection.Of(frame, backdrop, workspace);
        ProductPaths paths = item.Paths;
        Write(paths.Clean, () => Relighting.Clean(frame, backdrop, light, null), Jpeg);
        Write(paths.Mask, () => Relighting.Mask(backdrop.Grid, light.Shadow), FrameCodec.EncodePng);
        Write(paths.Registered, frame.ToRaster, Jpeg);
        float share = 0;
        foreach (float hidden in light.Shadow.Pixels)
        {
            share += hidden > 0.5f ? 1 : 0;
        }

        return new(item.Frame.Id, Gains(light.Lights.Sun), Gains(light.Lights.Shade), share / light.Shadow.Area, "reflectance");

        void Write(string? path, Func<Raster> make, Func<Raster, byte[]> encode)
        {
            if (path is not null)
            {
                using Raster raster = make();
                context.Write(path, encode(raster));
            }
        }
    }

    private static byte[] Jpeg(Raster raster) => FrameCodec.EncodeJpeg(raster);

    private static ImmutableArray<float> Gains(Vector3 light)
    {
        Vector3 gains = Vector3.Exp(Opponent.ToRgb(light));
        return [gains.X, gains.Y, gains.Z];
    }
}

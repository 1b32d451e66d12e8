using System.IO.Hashing;
using System.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Decodes each frame small, and describes it.</summary>
internal static class SurveyTask
{
    public static SurveyResult Run(SurveyWork work, ITaskContext context)
    {
        var surveys = new FrameSurvey[work.Frames.Length];
        context.Cores.For(surveys.Length, i =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                surveys[i] = context.Read(work.Frames[i], file => Survey(work.Frames[i], file, work.LibvipsFingerprints, context));
            }
            catch (UnreadableImageException unreadable)
            {
                surveys[i] = new FrameSurvey(work.Frames[i].Id, [], unreadable.Reason, unreadable.Message, null, []);
            }
        });
        return new SurveyResult([.. surveys]);
    }

    private static FrameSurvey Survey(FrameRef frame, ReadOnlyMemory<byte> file, bool libvipsFingerprints, ITaskContext context)
    {
        FrameHeader header = FrameCodec.Inspect(file);
        using Raster colour = ReducedFrames.Decode(file, header);
        ReducedFrame reduced = ReducedFrames.Keep(frame, context, () => ReducedFrame.From(colour, header.Width, header.Height));
        using Raster? byLibvips = libvipsFingerprints ? FrameCodec.DecodeByLibvips(file.Span, ReducedFrame.ShrinkFor(header.Width, header.Height)) : null;
        Vector3 level = FrameLevel.Of(colour);
        return new FrameSurvey(
            frame.Id,
            [.. XxHash128.Hash((byLibvips ?? colour).Pixels, seed: ((long)header.Width << 32) + header.Height)],
            null,
            null,
            new FrameTraits(header.Width, header.Height, [level.X, level.Y, level.Z], header.Encoder),
            [.. FrameDescription.Of(colour, reduced).ToBytes()],
            AsStored(colour, Exif.Of(file.Span).Orientation));
    }

    private static StoredPicture? AsStored(Raster upright, int orientation)
    {
        if (ExifOrientation.IsUpright(orientation))
        {
            return null;
        }

        (int width, int height) = ExifOrientation.UprightSize(orientation, upright.Width, upright.Height);
        using var stored = new Raster(width, height);
        ExifOrientation.Apply<byte>(ExifOrientation.Inverse(orientation), upright.Pixels, stored.Pixels, upright.Width, upright.Height, upright.Channels);
        return new(orientation, FrameDescription.DescriptorOf(ReducedFrame.From(stored, width, height)));
    }
}

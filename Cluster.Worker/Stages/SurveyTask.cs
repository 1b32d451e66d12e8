using System.Collections.Immutable;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Decodes each frame small, and describes it.</summary>
internal static class SurveyTask
{
    private static readonly float[] LogOfCode = [.. Enumerable.Range(0, 256).Select(code => MathF.Log(Srgb.Decode(code / 255f) + 0.003f))];

    public static SurveyResult Run(SurveyWork work, ITaskContext context)
    {
        var surveys = new FrameSurvey[work.Frames.Length];
        context.Cores.For(surveys.Length, i =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                surveys[i] = Survey(work.Frames[i], context);
            }
            catch (UnreadableImageException unreadable)
            {
                surveys[i] = new FrameSurvey(work.Frames[i].Id, [], unreadable.Reason, unreadable.Message, null, []);
            }
        });
        return new SurveyResult([.. surveys]);
    }

    private static FrameSurvey Survey(FrameRef frame, ITaskContext context)
    {
        ReadOnlyMemory<byte> file = context.Read(frame);
        FrameHeader header = FrameCodec.Inspect(file);
        using Raster colour = ReducedFrames.Decode(file, header);
        ReducedFrame reduced = ReducedFrames.Keep(frame, context, () => ReducedFrame.From(colour, header.Width, header.Height));
        return new FrameSurvey(
            frame.Id,
            [.. XxHash128.Hash(colour.Pixels, seed: ((long)header.Width << 32) + header.Height)],
            null,
            null,
            new FrameTraits(header.Width, header.Height, LevelOf(colour), header.Encoder),
            [.. FrameDescription.Of(colour, reduced).ToBytes()]);
    }

    [MethodImpl(Lanes.Kernel)]
    private static ImmutableArray<float> LevelOf(Raster colour)
    {
        // A prime step falls on every column in turn.
        const int Step = 7;
        Span<byte> pixels = colour.Pixels;
        double red = 0, green = 0, blue = 0, count = 0;
        for (int at = 0; at < pixels.Length; at += 3 * Step, count++)
        {
            red += LogOfCode[pixels[at]];
            green += LogOfCode[pixels[at + 1]];
            blue += LogOfCode[pixels[at + 2]];
        }

        return [(float)(red / count), (float)(green / count), (float)(blue / count)];
    }
}

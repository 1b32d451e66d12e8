using System.Buffers.Binary;
using Evenlight.Algorithms.Survey;
using Evenlight.Jobs;
using Evenlight.Messages;
using Evenlight.Worker;

namespace Evenlight.Benchmarks;

/// <summary>Results that the flow takes for those of a steady camera, at no cost.</summary>
/// <param name="surveys">Real surveys, which the frames take in turn.</param>
internal sealed class CannedResults(FrameSurvey[] surveys)
{
    private static readonly Fit Firm = new(0, new([1, 0, 0, 0, 1, 0, 0, 0, 1]), 0.9f, 0.9f, 0);

    public static async Task<CannedResults> MakeAsync(TempFolder folder)
    {
        string[] day = LongArchive.RenderDay(folder["day"], 640, 360);
        await using JobNode node = new(new(folder["survey"], folder["day"]), ComputeLimits.For(1, null), TaskRunner.Run, Console.Error.WriteLine);
        var work = new SurveyWork([.. day.Select((path, id) => new FrameRef(id, Path.GetFileName(path), 0, "1", Filtered: false))]);
        return new([.. ((SurveyResult)(await node.Pool.RunAsync(work, default)).Results[0]).Frames]);
    }

    public WorkResult For(Work work) => work switch
    {
        SurveyWork => new SurveyResult([.. work.Subjects().Select(Survey)]),
        ReferenceWork reference => new ReferenceResult(
            [.. Enumerable.Range(0, reference.Frames.Length)], 0.8f, reference.Known.IsEmpty ? [] : [Firm]),
        RegisterWork => new RegisterResult([.. work.Subjects().Select(frame => new FrameFit(frame.Id, Firm, null))]),
        ReconstructWork => new ReconstructResult(null),
        _ => new RelightResult(
            [.. work.Subjects().Select(frame => new FrameLights(frame.Id, [1, 1, 1], [0.3f, 0.3f, 0.4f], 0.2f, 0.3f, "reflectance", [], []))]),
    };

    private FrameSurvey Survey(FrameRef frame)
    {
        byte[] fingerprint = new byte[16];
        BinaryPrimitives.WriteInt64LittleEndian(fingerprint, frame.Id);
        FrameSurvey survey = surveys[frame.Id % surveys.Length];

        // With the same pixels as an earlier frame, it would be skipped as frozen.
        FrameDescription description = FrameDescription.FromBytes(survey.Description.AsSpan());
        description = description with { TileSums = [.. description.TileSums.Select(sum => sum + (uint)frame.Id)] };
        return survey with { FrameId = frame.Id, Fingerprint = [.. fingerprint], Description = [.. description.ToBytes()] };
    }
}

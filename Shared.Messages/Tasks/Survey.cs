using System.Collections.Immutable;
using MemoryPack;

namespace Evenlight.Messages;

/// <summary>Decode frames small, and describe each.</summary>
/// <param name="LibvipsFingerprints">Whether fingerprints are of the pixels that libvips gives, which rounds a JPEG otherwise than we do.</param>
[MemoryPackable]
internal sealed partial record SurveyWork(ImmutableArray<FrameRef> Frames, bool LibvipsFingerprints = false) : Work
{
    public override Stage Stage() => Messages.Stage.Survey;

    public override IEnumerable<FrameRef> Subjects() => Frames;

    public override ImmutableArray<Work> PerFrame() => [.. Frames.Select(frame => this with { Frames = [frame] })];
}

[MemoryPackable]
internal sealed partial record SurveyResult(ImmutableArray<FrameSurvey> Frames) : WorkResult;

/// <summary>What the survey found in one frame.</summary>
/// <param name="Fingerprint">Equal for frames with the same pixels; empty if the frame cannot be decoded.</param>
/// <param name="Reason">A stable code, if the frame cannot be decoded.</param>
/// <param name="Detail">That cause in words.</param>
/// <param name="Traits">Absent if the frame cannot be decoded.</param>
/// <param name="Description">What planning needs to judge and place the frame. Not kept once it is placed.</param>
/// <param name="AsStored">Present if the file says that its picture is to be turned or mirrored.</param>
[MemoryPackable]
internal sealed partial record FrameSurvey(
    long FrameId, ImmutableArray<byte> Fingerprint, string? Reason, string? Detail, FrameTraits? Traits, ImmutableArray<byte> Description,
    StoredPicture? AsStored = null);

/// <summary>A picture as its sensor saw it.</summary>
/// <param name="Orientation">The EXIF tag that turns it.</param>
/// <param name="DescriptorCodes">Of the picture before that.</param>
[MemoryPackable]
internal sealed partial record StoredPicture(int Orientation, byte[] DescriptorCodes);

/// <summary>The few measures of a frame that the ledger keeps.</summary>
/// <param name="Width">Of the upright source.</param>
/// <param name="Level">Mean of ln(linear + 0.003) in red, green and blue.</param>
/// <param name="Encoder">A hash of the encoder's settings, such as a JPEG's tables; 0 if there are none.</param>
[MemoryPackable]
internal sealed partial record FrameTraits(int Width, int Height, ImmutableArray<float> Level, long Encoder);

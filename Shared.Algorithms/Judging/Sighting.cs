using System.Numerics.Tensors;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Judging;

/// <summary>A frame as it is judged among others, before any is registered.</summary>
/// <param name="time">On the camera's clock, in any zone. Absent if the hour is not known.</param>
/// <param name="sunElevation">In degrees, if both the place and the zone are known.</param>
internal sealed class Sighting(FrameDescription description, DateTime? time, float? sunElevation)
{
    /// <summary>Codes of colourfulness. JPEG leaves a little in a grey picture; snow and fog have more.</summary>
    private static readonly Cue NoColour = new(1.2f, 0.8f);

    /// <summary>Codes from the darkest to the brightest parts. Fog takes the colour too, but only along with the contrast.</summary>
    private static readonly Cue SomeContrast = new(20, 40);

    /// <summary>The log of the layout about its mean, scaled so that distances are standard deviations.</summary>
    private readonly float[] shading = ShadingOf(description.Layout);

    public FrameDescription Description => description;

    public Lighting Lighting => description.Lighting;

    public DateTime? Time => time;

    public float? SunElevation => sunElevation;

    public Descriptor Descriptor { get; } = new(description.DescriptorCodes);

    /// <summary>Why it shows no scene, if it does not.</summary>
    public Rejection? Blank { get => IsOnBackdrop ? null : field; } = BlankFrames.Judge(description);

    /// <summary>See <see cref="PlainBackdrops"/>. Such a frame is neither blank nor a night.</summary>
    public bool IsOnBackdrop { get; set; }

    /// <summary>From 0 to 1.</summary>
    public float Greyness { get; } =
        NoColour.Of(description.Lighting.Colourfulness) * SomeContrast.Of(description.Tones.High - description.Tones.Low);

    /// <summary>In log codes: how far the brightest patch lower down outshines the top of the picture.</summary>
    public float Glare { get; } = LogRatio(description.Layout.Skip(2 * FrameDescription.LayoutColumns).OrderDescending().ElementAt(2), description.Lighting.Top);

    /// <summary>Of two codes, steadied in the dark.</summary>
    public static float LogRatio(float first, float second) => MathF.Log((first + 8) / (second + 8));

    /// <summary>How differently the light falls: the standard deviation over the picture of the two frames' log ratio.</summary>
    public float ShadingDistance(Sighting other) => TensorPrimitives.Distance(shading, other.shading);

    private static float[] ShadingOf(byte[] layout)
    {
        float[] logs = Array.ConvertAll(layout, code => LogRatio(code, 0) / MathF.Sqrt(layout.Length));
        TensorPrimitives.Subtract(logs, TensorPrimitives.Average<float>(logs), logs);
        return logs;
    }
}

using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// The U-Net that tells light from change. It sees some 250 cells around each one. Its weights come from
/// <c>training/</c>, whose <c>network.py</c> is this file's twin; docs/training.md says what it has and has not seen.
/// </summary>
internal sealed class LightNetwork
{
    private const int FormatVersion = 1;

    /// <summary>Bits after the binary point: on the way down values stay within ±256, and on the way up within ±1024.</summary>
    public const int DownFraction = 7;
    private const int UpFraction = 5, AnswerFraction = 9;

    private readonly Convolution[] enter, descend, narrow, ascend;
    private readonly Convolution answer;
    private readonly float lean;

    /// <param name="weights">The format's version and the number of layers as 32-bit numbers, then the layers.</param>
    /// <param name="lean">Added to the log odds of trust.</param>
    public LightNetwork(byte[] weights, float lean = 0)
    {
        this.lean = lean;
        using var reader = new BinaryReader(new MemoryStream(weights));
        ArgumentOutOfRangeException.ThrowIfNotEqual(reader.ReadInt32(), FormatVersion);
        int levels = (reader.ReadInt32() + 1) / 4;
        Convolution[] Layers(int count) => [.. Enumerable.Range(0, count).Select(_ => Convolution.Read(reader))];
        (enter, descend, narrow, ascend, answer) = (Layers(levels), Layers(levels), Layers(levels - 1), Layers(levels - 1), Layers(1)[0]);
    }

    /// <summary>The one that finds the light in each frame. It is trained as the only guard of things, and may be bolder as one of several.</summary>
    public static LightNetwork Relighting { get; } = new(NetworkWeights.Relighting, lean: 0.7f);

    /// <summary>The one that screens a reflectance's sample.</summary>
    public static LightNetwork Screening { get; } = new(NetworkWeights.Screening);

    /// <param name="frame">Graded, so that it is on the whole as bright as the reflectance.</param>
    /// <param name="exposure">In log light: how much brighter the frame was before that, which says how noisy and how near to clipping it is.</param>
    public Verdict Judge(Opponent frame, Scenery scene, float exposure, Workspace workspace)
    {
        using FeatureMaps top = Level(0, LightEvidence.Of(frame, scene, exposure)), outputs = answer.Apply(top, Activation.None, AnswerFraction);
        return Verdict.From(outputs, frame.Brightness, lean, workspace);
    }

    /// <summary>Disposes of <paramref name="inputs"/> as soon as it can, since the maps of a large picture are large.</summary>
    private FeatureMaps Level(int level, FeatureMaps inputs)
    {
        FeatureMaps own = Consume(descend[level], Consume(enter[level], inputs, Activation.Rectify), Activation.RectifyAndAdd);
        if (level == ascend.Length)
        {
            return own;
        }

        FeatureMaps joined;
        using (own)
        using (FeatureMaps wider = Consume(narrow[level], Level(level + 1, own.Halved()), Activation.None, UpFraction))
        {
            joined = own.PlusDoubled(wider);
        }

        return Consume(ascend[level], joined, Activation.RectifyAndAdd);
    }

    private static FeatureMaps Consume(Convolution layer, FeatureMaps source, Activation activation, int? fraction = null)
    {
        using (source)
        {
            return layer.Apply(source, activation, fraction);
        }
    }
}

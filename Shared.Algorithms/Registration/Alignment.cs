using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>How a frame lies on a reference, and how well.</summary>
/// <param name="GridToReduced">From the reference's finest level to the reduced frame.</param>
internal sealed record Alignment(Homography GridToReduced, FitQuality Quality);

/// <param name="Support">The share of the reference's trusted patches that are found where the map puts them.</param>
/// <param name="Agreement">Their mean correlation there, from 0 to 1.</param>
/// <param name="Displacement">How far the centre has moved, as a share of the longer side.</param>
internal readonly record struct FitQuality(float Support, float Agreement, float Displacement)
{
    /// <summary>Unrelated pictures reach a third of this support. Paving and rows of windows can reach far more.</summary>
    public const float LeastSupport = 0.15f;

    /// <summary>What trunks and paths leave in common between a bare wood and one in leaf.</summary>
    private const float FaintSupport = 0.07f;

    /// <summary>With this support, no other reference or wider search would do much better.</summary>
    public const float FirmSupport = 0.7f;

    /// <summary>Of the longer side. Beyond it, the frame may belong to a neighbouring position of a pan-tilt camera.</summary>
    private const float NearDisplacement = 0.045f;

    public bool Fits => Support >= LeastSupport;

    public bool IsNear => Fits && Displacement <= NearDisplacement;

    /// <summary>A hint, to be believed only beside other evidence.</summary>
    public bool IsFaint => !Fits && Support >= FaintSupport && Displacement <= NearDisplacement;

    public bool IsFirm => IsNear && Support >= FirmSupport;

    /// <summary>Orders fits: any near one is better than any other.</summary>
    public float Merit => Support + (IsNear ? 1 : 0);
}

namespace Evenlight.Algorithms;

/// <summary>How a shadow's light is restored.</summary>
public enum RemovalMethod
{
    /// <summary>Fredembach's constrained constant, allowed to vary slowly along the shadow's border.</summary>
    Constant,

    /// <summary>Finlayson's reintegration of the gradients, without those on the border.</summary>
    Poisson,

    /// <summary>Steinmetz's Retinex along Brownian paths.</summary>
    Retinex,

    /// <summary>Fredembach's reintegration along random Hamiltonian paths that cross each border once.</summary>
    Paths,
}

/// <summary>How the border between shadow and light is drawn.</summary>
public enum BorderMethod
{
    /// <summary>Measures the share of the light in the penumbra, and keeps the texture there.</summary>
    Matte,

    /// <summary>Replaces the penumbra by patches from around it.</summary>
    Inpaint,
}

/// <summary>How shadows are found.</summary>
public enum ShadowDetector
{
    /// <summary>Regions that differ from their neighbours by one gain.</summary>
    Regions,

    /// <summary>Edges that the invariant image lacks, closed along region borders. Needs the camera's true invariant angle.</summary>
    Edges,
}

/// <summary>How a picture is divided into regions.</summary>
public enum Segmenter
{
    /// <summary>By <see cref="Algorithms.MeanShift"/>.</summary>
    MeanShift,

    /// <summary>By <see cref="PathSegmentation"/>.</summary>
    Paths,
}

/// <summary>Choices for <see cref="Deshadow"/>. The defaults measure best.</summary>
public sealed record DeshadowOptions
{
    /// <summary>How the light is restored.</summary>
    public RemovalMethod Method { get; init; }

    /// <summary>How the border is drawn.</summary>
    public BorderMethod Border { get; init; }

    /// <summary>How shadows are found when there is no <see cref="Mask"/>.</summary>
    public ShadowDetector Detector { get; init; }

    /// <summary>How the detector divides the picture.</summary>
    public Segmenter Segmenter { get; init; }

    /// <summary>Where the shadows are (above 0.5), at the picture's size. Null finds them.</summary>
    public Plane? Mask { get; init; }

    /// <summary>The camera's invariant angle in degrees. Null takes that of a typical sRGB camera.</summary>
    public double? Angle { get; init; }

    /// <summary>Whether the lifted shadows are denoised by the <see cref="Sieve"/>.</summary>
    public bool Denoise { get; init; }
}

namespace Evenlight.Algorithms;

/// <summary>A way to give one picture the colours of another.</summary>
public enum ColourMethod
{
    /// <summary><see cref="Paired"/> if the two show one scene, and otherwise <see cref="MongeKantorovich"/>.</summary>
    Auto,

    /// <summary>A robust fit between the colours at the same places, for two pictures of one scene. They are registered if need be.</summary>
    Paired,

    /// <summary>Matches mean and covariance through the principal axes.</summary>
    Pca,

    /// <summary>Matches mean and covariance while moving colours least.</summary>
    MongeKantorovich,

    /// <summary>Matches the histogram of L*, and a* and b* in three bands of it.</summary>
    HistogramLab,

    /// <summary>The same along the source's principal axes, which suits strongly coloured light.</summary>
    HistogramPca,

    /// <summary>Leaves the colours alone.</summary>
    None,
}

/// <summary>What <see cref="CameraMatch"/> matches, and how.</summary>
public sealed record MatchOptions
{
    /// <summary>How colours are matched. The default is <see cref="ColourMethod.Auto"/>.</summary>
    public ColourMethod Colour { get; init; }

    /// <summary>The part of the source, where this is above a half, from which colour and blur are measured. The default is all.</summary>
    public Plane? SourceMask { get; init; }

    /// <summary>The same for the target.</summary>
    public Plane? TargetMask { get; init; }

    /// <summary>The largest share of pixels, from 0 to 0.5, left out because the other picture lacks their colour. The default is 0.2.</summary>
    public float OutlierShare { get; init; } = 0.2f;

    /// <summary>How often outliers are sought and the colours fitted again, from 0 to 100. The default is 5.</summary>
    public int Iterations { get; init; } = 5;

    /// <summary>Whether sharpness is matched. By default it is if the two show one scene, or if their spectra clearly differ by a blur.</summary>
    public bool? Blur { get; init; }

    /// <summary>The form of the noise level function, or null to add no noise. The default is the damped exponential.</summary>
    public NoiseModel? Noise { get; init; } = NoiseModel.DampedExponential;
}

/// <summary>A picture as another camera would have taken it.</summary>
/// <param name="Image">Of the source's size.</param>
/// <param name="Colour">The method that was used; never <see cref="ColourMethod.Auto"/>.</param>
/// <param name="BlurSigma">The Gaussian blur that was applied, in source pixels; below zero, the source was sharpened.</param>
/// <param name="NoiseSigma">The root mean square of the noise that was added, in encoded values from 0 to 1.</param>
public sealed record MatchedImage(LinearImage Image, ColourMethod Colour, float BlurSigma, float NoiseSigma);

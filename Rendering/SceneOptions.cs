namespace Evenlight.Rendering;

/// <summary>What stays the same in every frame of a rendered scene.</summary>
internal sealed record SceneOptions
{
    public int Width { get; init; } = 320;

    public int Height { get; init; } = 240;

    /// <summary>Chooses the houses, trees and textures.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The world's width and height in frames. The home view is in its middle; beyond its edge, the edge repeats.</summary>
    public double Span { get; init; } = 1.1;

    /// <summary>Whether the top fifth shows sky, with moving clouds.</summary>
    public bool Sky { get; init; }

    /// <summary>
    /// How far sunlight on a surface follows the angle at which it arrives, from 0 to 1.
    /// At 0 a frame is exactly reflectance × (shade + sun × (1 - shadow mask)).
    /// </summary>
    public float Relief { get; init; }

    /// <summary>Samples per pixel along each axis. More give smoother edges, at their square's cost.</summary>
    public double Oversampling { get; init; } = 1;
}

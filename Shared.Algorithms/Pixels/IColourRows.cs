namespace Evenlight.Algorithms.Pixels;

/// <summary>A picture that is made a row at a time, so that it need never be in memory whole.</summary>
internal interface IColourRows
{
    int Width { get; }

    int Height { get; }

    /// <summary>
    /// The red, green and blue codes of a row, neither rounded nor clipped, each followed by <see cref="Plane.Slack"/>.
    /// The caller may overwrite them, and they are good until the next call. Quickest from the top down.
    /// </summary>
    float[][] Row(int y);
}

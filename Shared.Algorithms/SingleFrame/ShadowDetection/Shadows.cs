using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Shadows in a picture, with their borders measured.</summary>
/// <param name="Picture">The picture, at the size at which borders are drawn.</param>
/// <param name="Mask">1 in shadow and 0 elsewhere.</param>
/// <param name="Outlines">The border of each connected piece of the mask.</param>
internal sealed record Shadows(LogImage Picture, Plane Mask, BorderPoint[][] Outlines)
{
    public BorderPoint[] Border { get; } = [.. Outlines.SelectMany(points => points)];

    /// <summary>The log gain of the piece with most trusted border.</summary>
    public Vector3 MainGain => Outlines.MaxBy(points => points.Sum(point => point.Trust))![0].Gain;

    /// <summary>Measures a mask. Pieces that are nowhere darker than their surroundings are dropped.</summary>
    /// <param name="expected">The detector's gain in the model's axes, if it has one.</param>
    /// <param name="screen">Picks the outlines to keep.</param>
    public static Shadows Measure(
        LogImage picture, Plane mask, ShadeModel model, Vector3? expected, Func<BorderPoint[][], BorderPoint[][]> screen, Cores cores)
    {
        Segments pieces = mask.Pieces();
        BorderPoint[][] outlines = screen(
        [
            .. ShadowBorder.Measure(picture, mask, pieces, cores)
                .GroupBy(point => point.Piece)
                .Select(piece => ConstrainedConstant.Fit([.. piece], model, expected))
                .Where(points => points[0].Gain != Vector3.Zero),
        ]);
        HashSet<int> kept = [.. outlines.Select(points => points[0].Piece)];
        return new(picture, Plane.From(mask.Width, mask.Height, (x, y) => mask[x, y] > 0 && kept.Contains(pieces[x, y]) ? 1 : 0), outlines);
    }
}

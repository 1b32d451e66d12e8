using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Enlarges a mask and moves its outline onto the picture's own edges.</summary>
internal static class MaskRefinement
{
    /// <summary>Gives each pixel near the outline to the side whose nearby colour it resembles.</summary>
    public static Plane Snap(Plane coarse, LogImage picture)
    {
        float scale = MathF.Max(1, (float)picture.Width / coarse.Width);
        Plane core = coarse.Eroded(1), surround = coarse.Dilated(1).Map(value => 1 - value);
        LogImage small = picture.Resized(coarse.Width, coarse.Height);
        LogImage inside = small.FilledFrom(core), outside = small.FilledFrom(surround);
        Plane prior = Resample.Resize(Blur.Gaussian(coarse, 1.5f), picture.Width, picture.Height);
        Plane votes = Plane.From(picture.Width, picture.Height, (x, y) =>
        {
            if (prior[x, y] is < 0.03f or > 0.97f)
            {
                return prior[x, y];
            }

            int cell = coarse.IndexAt((new Vector2(x + 0.5f, y + 0.5f) / scale) - new Vector2(0.5f));
            Vector3 lit = outside.At(cell), step = inside.At(cell) - lit;

            // Where the two sides look alike, as in a wide penumbra, colour says little and the outline stays.
            float contrast = step.LengthSquared();
            float share = Math.Clamp(Vector3.Dot(picture.At((y * picture.Width) + x) - lit, step) / (contrast + 1e-6f), 0, 1);
            return float.Lerp(prior[x, y], share, 0.8f * contrast / (contrast + 0.3f));
        });
        return Blur.Gaussian(votes, 0.6f * scale).Above(0.5f);
    }
}

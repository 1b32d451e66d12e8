namespace Evenlight.Algorithms;

/// <summary>Reduces pictures, so that the cost and the thresholds of the single-frame methods do not depend on resolution.</summary>
internal static class WorkingSize
{
    /// <summary>The image itself if it has about <paramref name="pixels"/> pixels or fewer; otherwise a copy reduced to that many.</summary>
    public static LinearImage Within(this LinearImage image, int pixels)
    {
        double scale = Math.Sqrt((double)pixels / image.Red.Area);
        return scale >= 1 ? image : image.Resized(Math.Max(1, (int)(image.Width * scale)), Math.Max(1, (int)(image.Height * scale)));
    }

    public static LinearImage Resized(this LinearImage image, int width, int height) =>
        LinearImage.From(channel => Resample.Resize(image[channel], width, height));
}

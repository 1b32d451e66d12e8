namespace Evenlight.Algorithms.Pixels;

/// <summary>Reduces pictures, so that the cost and the thresholds of the single-frame methods do not depend on resolution.</summary>
internal static class WorkingSize
{
    /// <summary>The image itself if it has about <paramref name="pixels"/> pixels or fewer; otherwise a copy reduced to that many.</summary>
    public static LinearImage Within(this LinearImage image, int pixels)
    {
        (int width, int height) = Within(image.Red, pixels);
        return width == image.Width && height == image.Height ? image : image.Resized(width, height);
    }

    public static (int Width, int Height) Within(Plane plane, int pixels)
    {
        double scale = Math.Min(1, Math.Sqrt((double)pixels / plane.Area));
        return (Math.Max(1, (int)(plane.Width * scale)), Math.Max(1, (int)(plane.Height * scale)));
    }

    public static LogImage Resized(this LogImage image, int width, int height) =>
        LogImage.From(channel => Resample.Resize(image[channel], width, height));

    public static LinearImage Resized(this LinearImage image, int width, int height) =>
        LinearImage.From(channel => Resample.Resize(image[channel], width, height));
}

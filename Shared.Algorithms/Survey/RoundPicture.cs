using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>Finds the picture of a fisheye or all-sky camera: a circle on black, whose surround says nothing of day and night.</summary>
internal static class RoundPicture
{
    /// <summary>Pixel values: what stray light and noise leave outside the circle.</summary>
    private const int Black = 14;

    /// <summary>Of the corners' pixels, which may hold a caption; and of those on a ring inside the circle, which may be roofs and trees.</summary>
    private const float MostlyBlack = 0.85f, MostlyLit = 0.9f;

    /// <summary>Of the shorter side: the radius of that ring, and half the side of the square that is returned.</summary>
    private const float Inside = 0.3f, HalfSquare = 0.25f;

    /// <summary>A square from the middle of the circle. Null for any other picture, and where the circle is as black as its surround.</summary>
    public static Raster? Middle(Raster colour, ReducedFrame frame)
    {
        const int Steps = 8;
        int side = Math.Min(frame.Width, frame.Height);
        bool IsBlack(double x, double y) => frame.Row((int)y)[(int)x] <= Black;
        bool IsCornerBlack(int corner) => Enumerable.Range(0, Steps * Steps).Select(i => (X: i % Steps * 0.1 * side / Steps, Y: i / Steps * 0.1 * side / Steps))
            .Count(at => IsBlack(corner % 2 == 0 ? at.X : frame.Width - 1 - at.X, corner < 2 ? at.Y : frame.Height - 1 - at.Y)) >= MostlyBlack * Steps * Steps;

        // One corner may be all caption.
        if (side < 32 || Enumerable.Range(0, 4).Count(IsCornerBlack) < 3 || Enumerable.Range(0, Steps * Steps).Select(i => Math.SinCos(Math.Tau * i / (Steps * Steps)))
            .Count(turn => !IsBlack((frame.Width / 2) + (Inside * side * turn.Cos), (frame.Height / 2) + (Inside * side * turn.Sin))) < MostlyLit * Steps * Steps)
        {
            return null;
        }

        int half = (int)(HalfSquare * side);
        var middle = new Raster(2 * half, 2 * half);
        for (int y = 0; y < middle.Height; y++)
        {
            colour.Row((frame.Height / 2) - half + y).Slice(3 * ((frame.Width / 2) - half), 3 * middle.Width).CopyTo(middle.Row(y));
        }

        return middle;
    }
}

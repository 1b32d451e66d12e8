using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Registration;

/// <summary>A guess at how a picture of another resolution covers a reference's grid: resized to this size, and centred.</summary>
internal readonly record struct Framing(int Width, int Height)
{
    /// <summary>Aspect ratios this close differ only by rounding.</summary>
    private const double SameAspect = 1.02;

    /// <summary>No camera's modes differ by more; a picture that does is not worth three searches.</summary>
    private const double LargestAspectChange = 1.8;

    /// <summary>A camera changes its aspect by stretching, by cropping the top and bottom, or by cropping the sides.</summary>
    public static Framing[] Candidates(int width, int height, int gridWidth, int gridHeight)
    {
        double change = (double)width * gridHeight / height / gridWidth;
        Framing stretched = new(gridWidth, gridHeight);
        return Math.Max(change, 1 / change) is < SameAspect or > LargestAspectChange
            ? [stretched]
            : [stretched, new(gridWidth, (int)Math.Ceiling(gridHeight / change)), new((int)Math.Round(gridWidth * change), gridHeight)];
    }

    public (Plane OnGrid, Homography GridToPicture) Apply(Plane picture, int gridWidth, int gridHeight, Workspace workspace)
    {
        Plane resized = picture;
        if (Width != picture.Width || Height != picture.Height)
        {
            resized = workspace.Plane(Width, Height);
            Resample.Resize(picture, resized);
        }

        var centring = Homography.Translation((Width - gridWidth) / 2, (Height - gridHeight) / 2);
        Plane onGrid = resized;
        if (Width != gridWidth || Height != gridHeight)
        {
            onGrid = workspace.Plane(gridWidth, gridHeight);
            Warp.Bicubic(resized, onGrid, centring);
        }

        return (onGrid, centring.Then(Homography.Scaling((double)picture.Width / Width, (double)picture.Height / Height)));
    }
}

using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Registration;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms;

/// <summary>Aligns pictures of one camera to a reference picture, whatever their light. Any threads may share one.</summary>
public sealed class FrameAligner
{
    private readonly Reference reference;
    private readonly int width, height;

    /// <param name="reference">The picture whose pixels the others are to match. One without hard shadows serves best.</param>
    public FrameAligner(LinearImage reference)
    {
        ArgumentNullException.ThrowIfNull(reference);
        (this.reference, width, height) = (MedianReference.Build([Reduce(reference)], Cores.One).Reference, reference.Width, reference.Height);
    }

    /// <summary>The frame on the reference's pixels; or null if it does not show the same view, or too little of it to be sure.</summary>
    public AlignedFrame? Align(LinearImage frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ReducedFrame reduced = Reduce(frame);
        using var registration = new PatchRegistration(reduced);
        Alignment alignment = registration.Align(reference);
        if (!alignment.Quality.Fits)
        {
            return null;
        }

        Homography toReference = reference.PoseOf(reduced.SourceToReduced, alignment);
        var coverage = new Coverage(width, height, new(frame.Width, frame.Height, toReference));
        var image = new LinearImage(width, height);
        Warp.Bicubic([frame.Red, frame.Green, frame.Blue], [image.Red, image.Green, image.Blue], toReference.Inverse());
        return new(
            LinearImage.From(c => image[c].Map(light => MathF.Max(light, 0))),
            Plane.From(width, height, (x, y) => x >= coverage[y].Start && x < coverage[y].End ? 1 : 0),
            [.. toReference.ToRows()]);
    }

    private static ReducedFrame Reduce(LinearImage image) =>
        PairRegistration.Reduce(Plane.From(image.Width, image.Height, (x, y) => image.At((y * image.Width) + x).Luminance()));
}

/// <summary>A frame on a reference's pixels.</summary>
public sealed class AlignedFrame
{
    internal AlignedFrame(LinearImage image, Plane shown, IReadOnlyList<double> homography) => (Image, Shown, Homography) = (image, shown, homography);

    /// <summary>Of the reference's size. Beyond the frame's border, its edge is repeated.</summary>
    public LinearImage Image { get; }

    /// <summary>1 where the frame shows the scene, and 0 beyond its border.</summary>
    public Plane Shown { get; }

    /// <summary>From the frame's pixels to the reference's: nine numbers, row after row. Pixel centres are whole numbers.</summary>
    public IReadOnlyList<double> Homography { get; }
}

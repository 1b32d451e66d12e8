using System.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Viewing;

/// <summary>A small picture of log pixel values, or of log gains. A film's light is measured on these, whatever the film's size.</summary>
internal sealed class Cells(Plane[] channels)
{
    /// <summary>Added to pixel values before the log is taken, so that noise in the dark counts for little.</summary>
    public const float Pedestal = 8;

    /// <summary>Along the longer side. Distances in cells are therefore shares of the picture.</summary>
    private const int Across = 240;

    public Plane this[int channel] => channels[channel];

    public static Cells By(Func<int, Plane> channel) => new([channel(0), channel(1), channel(2)]);

    public static Cells Of(Raster picture) => By(c =>
    {
        using var workspace = new Workspace();
        double scale = (double)Across / Math.Max(picture.Width, picture.Height);
        Plane means = Resample.Resize(
            Values(picture, c, workspace), Math.Max((int)Math.Round(scale * picture.Width), 1), Math.Max((int)Math.Round(scale * picture.Height), 1));
        return means.Fill(i => Log(means.At(i)));
    });

    /// <summary>One channel at full size, with the <see cref="Pedestal"/>.</summary>
    public static Plane Values(Raster picture, int channel, Workspace workspace)
    {
        (Plane values, byte[] pixels) = (workspace.Plane(picture.Width, picture.Height), picture.Data);
        Span<float> target = values.Pixels;
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = pixels[(3 * i) + channel] + Pedestal;
        }

        return values;
    }

    public static Cells operator +(Cells a, Cells b) => By(c => Mixed(a[c], b[c], (first, second) => first + second));

    public static Cells operator -(Cells a, Cells b) => By(c => Mixed(a[c], b[c], (first, second) => first - second));

    public static Cells Between(Cells a, Cells b, float share) => By(c => Between(a[c], b[c], share));

    public static Plane Between(Plane a, Plane b, float share) => Mixed(a, b, (first, second) => Mix(first, second, All(share)));

    /// <summary>A new plane of two others, a vector at a time.</summary>
    public static Plane Mixed(Plane a, Plane b, Func<Vector<float>, Vector<float>, Vector<float>> mix) => new Plane(a.Width, a.Height).Fill(i => mix(a.At(i), b.At(i)));

    /// <summary>The mean square of the three channels.</summary>
    public Plane Square() => new Plane(channels[0].Width, channels[0].Height).Fill(i =>
        ((channels[0].At(i) * channels[0].At(i)) + (channels[1].At(i) * channels[1].At(i)) + (channels[2].At(i) * channels[2].At(i))) / 3);
}

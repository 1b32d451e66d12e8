using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Imaging;

/// <summary>A picture that is white where it selects, in the forms in which people make one.</summary>
/// <param name="Selected">One channel: 255 where it selects, and 0 elsewhere.</param>
/// <param name="Doubt">What was assumed of it, as a clause that can follow its name, if anything was.</param>
internal sealed record MaskFile(Raster Selected, string? Doubt) : IDisposable
{
    private const string CopyName = "the output folder's copy of a mask";

    /// <summary>Of white. Labelling tools and NumPy write 1 for "yes", in 8 or 16 bits.</summary>
    private const float LargestLabel = 1.5f / 255;

    /// <summary>Of white: what is neither black nor white, even after JPEG; and what was surely painted.</summary>
    private const float DarkestTone = 0.15f, LightestTone = 0.85f, Paint = 0.985f;

    /// <summary>Of the picture. A soft brush leaves fewer tones in between.</summary>
    private const float MostTones = 0.2f;

    /// <summary>The file's bytes, once it is known to be a mask.</summary>
    /// <exception cref="InputException">It cannot be read, or selects nothing or everything.</exception>
    public static byte[] Load(string path, bool mayBeEmpty = false)
    {
        byte[] file = WholeFile.ReadInput(path);
        using MaskFile mask = Read(file, path);
        return mayBeEmpty || mask.Selected.Pixels.ContainsAnyExcept(mask.Selected.Pixels[0]) ? file
            : throw new InputException($"The mask {path} is all {(mask.Selected.Pixels[0] == 0 ? "black" : "white")}; paint the area white on black.");
    }

    /// <param name="name">For the message, if it cannot be read.</param>
    public static MaskFile Read(byte[] file, string name)
    {
        Plane values = ImageFile.ReadMask(file, name);
        (float largest, int tones) = (0, 0);
        foreach (float value in values.Pixels)
        {
            (largest, tones) = (Math.Max(largest, value), tones + (value is > DarkestTone and < LightestTone ? 1 : 0));
        }

        bool isOnAPicture = tones > MostTones * values.Area && largest >= Paint;
        float least = largest is > 0 and <= LargestLabel ? float.Epsilon : isOnAPicture ? Paint : 0.5f;
        var selected = new Raster(values.Width, values.Height, channels: 1);
        for (int i = 0; i < values.Area; i++)
        {
            selected.Data[i] = values.Data[i] >= least ? byte.MaxValue : byte.MinValue;
        }

        return new(selected, isOnAPicture ? "is not black and white, so only its pure white counts, which may include a bright sky; paint the rest black" : null);
    }

    /// <inheritdoc cref="SceneMask(Raster, IEnumerable{Homography})"/>
    public static SceneMask OnScene(byte[] file, IEnumerable<Homography> unitToCanvas)
    {
        using MaskFile mask = Read(file, CopyName);
        return new(mask.Selected, unitToCanvas);
    }

    /// <summary>1 where a job's copy of a mask selects.</summary>
    public static Plane Plane(byte[] file)
    {
        using MaskFile mask = Read(file, CopyName);
        return Algorithms.Plane.From(mask.Selected.Width, mask.Selected.Height, (x, y) => mask.Selected.Row(y)[x] / 255f);
    }

    public void Dispose() => Selected.Dispose();
}

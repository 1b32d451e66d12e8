using System.Numerics.Tensors;
using Evenlight.Algorithms.Pixels;
using NetVips;

namespace Evenlight.Imaging;

/// <summary>A file opened for decoding, and the steps that bring its samples to plain grey or RGB.</summary>
internal sealed class StoredImage(Image loaded, int orientation) : IDisposable
{
    private static readonly int[] SensorBits = [8, 10, 12, 14];

    private Image image = loaded;

    /// <summary>Of the upright picture.</summary>
    public int Width => ExifOrientation.UprightSize(orientation, image.Width, image.Height).Width;

    public int Height => ExifOrientation.UprightSize(orientation, image.Width, image.Height).Height;

    public int Channels => image.Bands;

    /// <summary>The reduction that the decoder has already made.</summary>
    public int Shrink { get; init; } = 1;

    public bool IsDeep => image.Format != Enums.BandFormat.Uchar;

    /// <summary>Floating-point samples are linear light by convention.</summary>
    public bool IsFloat => image.Format is Enums.BandFormat.Float or Enums.BandFormat.Double;

    /// <summary>Runs <paramref name="read"/> on the opened file, and turns a decoder's failure into a reason.</summary>
    /// <param name="jpegShrink">The reduction to ask of a JPEG decoder. Other formats ignore it.</param>
    public static T Read<T>(ReadOnlySpan<byte> file, int jpegShrink, Func<StoredImage, T> read)
    {
        ImageFormat format = ImageFormats.Require(file);
        if (format == ImageFormat.Jpeg)
        {
            return JpegReader.Read(file, jpegShrink, read);
        }

        try
        {
            Image image = format == ImageFormat.Pnm ? Pnm.Load(file) : Vips.Load(format, file, Enums.FailOn.Error);
            using var stored = new StoredImage(image, image.Contains("orientation") ? (int)image.Get("orientation") : 1);
            ImageLimits.CheckPixels(stored.Width, stored.Height);
            return read(stored);
        }
        catch (Exception failure) when (failure is VipsException or InvalidDataException)
        {
            throw ImageFormats.Damage(format, file, failure);
        }
    }

    /// <summary>Leaves one channel of grey or three of RGB, as 8 or 16 unsigned bits or as floats.</summary>
    /// <param name="useProfile">Whether to convert from an embedded colour profile to sRGB.</param>
    /// <param name="weighByAlpha">Whether transparent is black. Otherwise alpha is dropped: it says nothing about light.</param>
    public void ToGreyOrRgb(bool useProfile = true, bool weighByAlpha = false)
    {
        Enums.Interpretation space = image.Interpretation;
        if (space is Enums.Interpretation.Lab or Enums.Interpretation.Labs or Enums.Interpretation.Labq or Enums.Interpretation.Xyz)
        {
            Then(image.Colourspace(Enums.Interpretation.Srgb));
        }

        ToUnsignedOrFloat();
        int colours = space == Enums.Interpretation.Cmyk && Channels >= 4 ? 4 : Channels >= 3 ? 3 : 1;
        if (weighByAlpha && Channels == colours + 1)
        {
            Then(image.Flatten(maxAlpha: White));
        }
        else if (Channels > colours)
        {
            Then(image.ExtractBand(0, colours));
        }

        if (useProfile && colours > 1 && !IsFloat)
        {
            ApplyProfile();
        }

        if (Channels == 4)
        {
            InksToRgb();
        }
    }

    /// <summary>
    /// After <see cref="ToGreyOrRgb"/>. Scientific cameras put 8 to 14 bits into the low end of 16-bit samples, which then look black. Those are
    /// scaled to the whole range. A picture that is truly that dark has been scaled from fewer bits, or has a colour profile.
    /// </summary>
    public void FillRange()
    {
        if (image.Format != Enums.BandFormat.Ushort || image.Contains("icc-profile-data"))
        {
            return;
        }

        int count = image.Width * image.Height * Channels;
        ushort[] samples = BufferPool.Rent<ushort>(count);
        try
        {
            Span<ushort> all = samples.AsSpan(0, count);
            Vips.Pull(image, all);
            int largest = TensorPrimitives.Max<ushort>(all), bits = Array.Find(SensorBits, depth => largest >> depth == 0);
            if (bits > 0 && !IsScaledUp(all))
            {
                TensorPrimitives.ShiftLeft(all, 16 - bits, all);
            }

            Then(Vips.FromSamples<ushort>(all, image.Width, image.Height, Channels));
        }
        finally
        {
            BufferPool.Return(samples);
        }
    }

    /// <summary>After <see cref="ToGreyOrRgb"/>: 8-bit sRGB with the given number of channels.</summary>
    public void ToBytes(int channels)
    {
        if (IsFloat)
        {
            RepeatGrey();
            Then(image.Copy(interpretation: Enums.Interpretation.Scrgb));
            Then(image.ScRGB2sRGB());
        }
        else if (IsDeep)
        {
            Then(image.Linear([1 / 257.0], [0.5], uchar: true));
        }

        if (channels == 3)
        {
            RepeatGrey();
        }
        else if (Channels == 3)
        {
            Then(image.Bandmean());
        }
    }

    /// <summary>Decodes the samples, interleaved and upright. <typeparamref name="T"/> must be their type.</summary>
    public void CopyTo<T>(Span<T> samples)
        where T : unmanaged
    {
        if (ExifOrientation.IsUpright(orientation))
        {
            Vips.Pull(image, samples);
            return;
        }

        T[] turned = BufferPool.Rent<T>(samples.Length);
        Vips.Pull<T>(image, turned);
        ExifOrientation.Apply(orientation, turned, samples, image.Width, image.Height, Channels);
        BufferPool.Return(turned);
    }

    public void Dispose() => image.Dispose();

    private double White => IsFloat ? 1 : IsDeep ? ushort.MaxValue : byte.MaxValue;

    /// <summary>Whether all samples are 8-bit values times 257, or all lie on steps too wide for the sensor that their largest suggests.</summary>
    private static bool IsScaledUp(ReadOnlySpan<ushort> samples)
    {
        // Eight bits within fourteen, as some recorders write them, lie on steps of 64.
        const int WidestStep = 256;
        (int bitsUsed, int unlikeHalves) = (0, 0);
        foreach (ushort sample in samples)
        {
            (bitsUsed, unlikeHalves) = (bitsUsed | sample, unlikeHalves | ((sample >> 8) ^ (sample & 0xFF)));
        }

        return unlikeHalves == 0 || bitsUsed % WidestStep == 0;
    }

    private void ToUnsignedOrFloat()
    {
        switch (image.Format)
        {
            case Enums.BandFormat.Double:
                Then(image.Cast(Enums.BandFormat.Float));
                break;
            case Enums.BandFormat.Char or Enums.BandFormat.Short or Enums.BandFormat.Int or Enums.BandFormat.Uint:
                Then(image.Cast(Enums.BandFormat.Ushort, shift: true));
                break;
            case Enums.BandFormat.Complex or Enums.BandFormat.Dpcomplex:
                throw new UnreadableImageException(Unreadable.Unsupported, "the samples are complex numbers");
        }
    }

    private void ApplyProfile()
    {
        // Most profiles are sRGB under some name, and converting costs several times the decoding.
        if (!image.Contains("icc-profile-data") || image.Get("icc-profile-data") is not byte[] profile || Vips.Unheard(() => ColourProfile.IsSrgb(profile)))
        {
            return;
        }

        // A profile that does not fit the samples would make libvips fall back on one of its own.
        if (profile.Length >= 20 && profile.AsSpan(16, 4).SequenceEqual(Channels == 4 ? "CMYK"u8 : "RGB "u8))
        {
            try
            {
                Then(Vips.Unheard(() => image.IccTransform("srgb", embedded: true, depth: IsDeep ? 16 : 8)));
            }
            catch (VipsException)
            {
                // Viewers ignore a broken profile, and the pixels are still good.
            }
        }
    }

    /// <summary>Without a profile, each ink is taken to absorb one primary, as the programs that write such files assume.</summary>
    private void InksToRgb()
    {
        (Enums.BandFormat format, double white, double rounding) = (image.Format, White, IsFloat ? 0 : 0.5);
        Then(image.Linear([-1], [white]));
        using (Image colours = image.ExtractBand(0, 3), black = image.ExtractBand(3))
        {
            Then(colours.Multiply(black));
        }

        Then(image.Linear([1 / white], [rounding]));
        Then(image.Cast(format));
    }

    private void RepeatGrey()
    {
        if (Channels == 1)
        {
            Then(image.Bandjoin(image, image));
        }
    }

    /// <summary>Each step holds its input alive, so only the last needs a handle here.</summary>
    private void Then(Image next)
    {
        image.Dispose();
        image = next;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NetVips;

namespace Evenlight.Imaging;

/// <summary>The one door to libvips, which sets the library up for untrusted files and for callers with threads of their own.</summary>
internal static unsafe class Vips
{
    /// <summary>Few enough for the decoder's line cache to stay in the processor's; a multiple of a JPEG block.</summary>
    private const int RowsPerStrip = 16;

    // NetVips can only evaluate an image on libvips' threads and into fresh memory, so these are bound here.
    private static readonly delegate* unmanaged[Cdecl]<void*, nuint, int, int, int, int, nint> ImageFromMemory;
    private static readonly delegate* unmanaged[Cdecl]<nint, nint> NewRegion;
    private static readonly delegate* unmanaged[Cdecl]<nint, Rect*, int> AttachRegion;
    private static readonly delegate* unmanaged[Cdecl]<nint, nint, Rect*, int, int, int> PrepareInto;
    private static readonly delegate* unmanaged[Cdecl]<nint, void> Release;
    private static readonly delegate* unmanaged[Cdecl]<void> ClearErrors;

    [ThreadStatic]
    private static int warnings;

    static Vips()
    {
        NetVips.NetVips.Concurrency = 1;
        Cache.Max = 0;
        Log.SetLogHandler("VIPS", Enums.LogLevelFlags.Warning | Enums.LogLevelFlags.Message, (_, _, _) => warnings++);
        Operation.Block("VipsForeignLoad", true);
        foreach (string loader in (string[])["Jpeg", "Png", "Tiff", "Webp", "Nsgif"])
        {
            Operation.Block("VipsForeignLoad" + loader, false);
        }

        string file = OperatingSystem.IsWindows() ? "libvips-42.dll" : OperatingSystem.IsMacOS() ? "libvips.42.dylib" : "libvips.so.42";
        nint library = NativeLibrary.Load(file, typeof(Image).Assembly, null);
        nint Export(string name) => NativeLibrary.GetExport(library, name);
        ImageFromMemory = (delegate* unmanaged[Cdecl]<void*, nuint, int, int, int, int, nint>)Export("vips_image_new_from_memory");
        NewRegion = (delegate* unmanaged[Cdecl]<nint, nint>)Export("vips_region_new");
        AttachRegion = (delegate* unmanaged[Cdecl]<nint, Rect*, int>)Export("vips_region_image");
        PrepareInto = (delegate* unmanaged[Cdecl]<nint, nint, Rect*, int, int, int>)Export("vips_region_prepare_to");
        Release = (delegate* unmanaged[Cdecl]<nint, void>)Export("g_object_unref");
        ClearErrors = (delegate* unmanaged[Cdecl]<void>)Export("vips_error_clear");
    }

    /// <summary>How many warnings libvips has logged on this thread. None is ever printed.</summary>
    public static int Warnings => warnings;

    /// <summary>For a caller that makes a picture without loading one.</summary>
    public static void Start() => RuntimeHelpers.RunClassConstructor(typeof(Vips).TypeHandle);

    /// <summary>Runs a step whose warnings say nothing of a file's pixels, and leaves them out of <see cref="Warnings"/>.</summary>
    public static T Unheard<T>(Func<T> step)
    {
        int before = warnings;
        try
        {
            return step();
        }
        finally
        {
            warnings = before;
        }
    }

    /// <summary>Reads a header; pixels are decoded by <see cref="Pull"/>, from top to bottom.</summary>
    public static Image Load(ImageFormat format, ReadOnlySpan<byte> file, Enums.FailOn failOn, int jpegShrink = 1)
    {
        const Enums.Access InOrder = Enums.Access.Sequential;
        using var source = Source.NewFromMemory(format == ImageFormat.Tiff ? Exif.WithoutAlphaPlane(file) : file);
        return format switch
        {
            ImageFormat.Jpeg => Image.JpegloadSource(source, jpegShrink, access: InOrder, failOn: failOn),
            ImageFormat.Png => Image.PngloadSource(source, access: InOrder, failOn: failOn),
            ImageFormat.Tiff => Image.TiffloadSource(source, access: InOrder, failOn: failOn),
            ImageFormat.WebP => Image.WebploadSource(source, access: InOrder, failOn: failOn),
            ImageFormat.Gif => Image.GifloadSource(source, access: InOrder, failOn: failOn),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    /// <summary>An image with a copy of interleaved grey or RGB samples of 8 or 16 bits.</summary>
    public static Image FromSamples<T>(ReadOnlySpan<T> samples, int width, int height, int channels)
        where T : unmanaged
    {
        bool deep = sizeof(T) == 2;
        using var plain = Image.NewFromMemoryCopy(samples, width, height, channels, deep ? Enums.BandFormat.Ushort : Enums.BandFormat.Uchar);
        return plain.Copy(interpretation: (deep, channels) switch
        {
            (false, 1) => Enums.Interpretation.Bw,
            (false, _) => Enums.Interpretation.Srgb,
            (true, 1) => Enums.Interpretation.Grey16,
            (true, _) => Enums.Interpretation.Rgb16,
        });
    }

    /// <summary>Evaluates an image on the calling thread, into the caller's memory.</summary>
    /// <exception cref="InvalidDataException">The decoder gave up.</exception>
    public static void Pull<T>(Image image, Span<T> target)
        where T : unmanaged
    {
        var whole = new Rect(0, 0, image.Width, image.Height);
        fixed (T* pixels = target)
        {
            // libvips checks that the memory is large enough.
            nint memory = ImageFromMemory(
                pixels, (nuint)target.Length * (nuint)sizeof(T), whole.Width, whole.Height, image.Bands, (int)image.Format);
            if (memory == 0)
            {
                throw new ArgumentException("The target is smaller than the image.", nameof(target));
            }

            nint to = NewRegion(memory), from = NewRegion(image.DangerousGetHandle());
            bool succeeded = AttachRegion(to, &whole) == 0;
            for (int y = 0; succeeded && y < whole.Height; y += RowsPerStrip)
            {
                var strip = new Rect(0, y, whole.Width, Math.Min(RowsPerStrip, whole.Height - y));
                succeeded = PrepareInto(from, to, &strip, 0, y) == 0;
            }

            Release(from);
            Release(to);
            Release(memory);
            GC.KeepAlive(image);
            if (!succeeded)
            {
                // All threads share one buffer of error text, so it cannot say what went wrong with this file.
                ClearErrors();
                throw new InvalidDataException("libvips could not decode the pixels.");
            }
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Rect(int Left, int Top, int Width, int Height);
}

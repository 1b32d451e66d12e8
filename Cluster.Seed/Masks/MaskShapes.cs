using Evenlight.Algorithms;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>Refuses a mask that was not drawn for these frames, before anything is changed.</summary>
internal static class MaskShapes
{
    /// <summary>Frames from all over the archive whose headers are read.</summary>
    private const int Sample = 24;

    /// <exception cref="InputException">A mask has the shape of no frame and of no view.</exception>
    public static void Check(JobSettings settings, ISource source, ScannedArchive archive, Ledger ledger, Action<string> warn)
    {
        var shapes = new Lazy<Canvas[]>(() => [.. ledger.Subsequences.Views().Select(view => view.Canvas), .. SizesIn(archive, source)]);
        foreach ((string flag, byte[]? file) in new[] { ("--ignore", settings.IgnoreMask), ("--protect", settings.ProtectMask), ("--hide", settings.HideMask) })
        {
            using MaskFile? mask = file is null ? null : MaskFile.Read(file, $"the mask of {flag}");
            if (mask is null)
            {
                continue;
            }

            // A mask for --ignore has always been stretched to fit.
            var size = new Canvas(mask.Selected.Width, mask.Selected.Height);
            if (flag != "--ignore" && shapes.Value is [Canvas first, ..] all && !all.Any(size.HasShapeOf))
            {
                throw new InputException(
                    $"The mask of {flag} is {size.Width} x {size.Height}, but the frames are {first.Width} x {first.Height}; it may have any size, but needs their shape.");
            }

            if (mask.Doubt is not null)
            {
                warn($"The mask of {flag} {mask.Doubt}.");
            }
        }
    }

    private static IEnumerable<Canvas> SizesIn(ScannedArchive archive, ISource source)
    {
        Canvas? SizeOf(ScannedFile file)
        {
            try
            {
                using FileBytes bytes = source.Read(file.Source, Row.VersionOf(file.Bytes, file.ModifiedTicks));
                FrameHeader header = FrameCodec.Inspect(bytes.Memory);
                return new(header.Width, header.Height);
            }
            catch (UnreadableImageException)
            {
                return null;
            }
        }

        int count = Math.Min(Sample, archive.Count);
        IEnumerable<ScannedFile> spread = Enumerable.Range(0, count).Select(i => archive[(int)((long)i * archive.Count / count)]);

        // What is read in order would have to be read through for these.
        return [.. (spread.Any(file => source.IsFar(file.Source)) ? archive.Take(count) : spread).Select(SizeOf).OfType<Canvas>()];
    }
}

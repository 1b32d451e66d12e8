namespace Evenlight.Imaging;

/// <summary>Tells an animated GIF from a still, by walking its blocks as far as a second picture.</summary>
internal static class AnimatedGif
{
    private const int Extension = 0x21, Picture = 0x2C;

    /// <summary>False for a file that cannot be read, which then fails as a still.</summary>
    public static bool Is(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
            void SkipPalette(int flags) => file.Position += (flags & 0x80) == 0 ? 0 : 3 << ((flags & 7) + 1);

            if (WholeFile.Read(file, 13) is not [(byte)'G', (byte)'I', (byte)'F', .., byte screen, _, _])
            {
                return false;
            }

            SkipPalette(screen);
            for (int pictures = 0, block; (block = file.ReadByte()) is Extension or Picture;)
            {
                if (block == Picture)
                {
                    if (++pictures > 1)
                    {
                        return true;
                    }

                    file.Position += 8;
                    SkipPalette(file.ReadByte());
                }

                // An extension's label or a picture's code size is followed by pieces that each begin with their length.
                for (int length = 1; length > 0; length = file.ReadByte())
                {
                    file.Position += length;
                }
            }

            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}

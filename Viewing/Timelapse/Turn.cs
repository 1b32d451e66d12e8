using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>A rotation by quarters, clockwise, and then perhaps a mirroring from left to right.</summary>
internal readonly record struct Turn(int Quarters, bool Flips)
{
    /// <summary>The size after the turn of a picture of the given size, and also the reverse.</summary>
    public (int Width, int Height) Sides(int width, int height) => Quarters % 2 == 0 ? (width, height) : (height, width);

    /// <summary>Takes the picture over.</summary>
    public Raster Of(Raster picture)
    {
        if (this == default)
        {
            return picture;
        }

        using (picture)
        {
            (int width, int height) = Sides(picture.Width, picture.Height);
            (int across, int last) = (picture.Width, (picture.Width * picture.Height) - 1);
            (int start, int right, int down) = Quarters switch
            {
                0 => (0, 1, across),
                1 => (last - across + 1, -across, 1),
                2 => (last, -1, -across),
                _ => (across - 1, across, -1),
            };
            (start, right) = Flips ? (start + ((width - 1) * right), -right) : (start, right);
            var turned = new Raster(width, height);
            (byte[] from, byte[] to) = (picture.Data, turned.Data);
            for (int y = 0, target = 0; y < height; y++)
            {
                for (int x = 0, source = 3 * (start + (y * down)); x < width; x++, source += 3 * right, target += 3)
                {
                    (to[target], to[target + 1], to[target + 2]) = (from[source], from[source + 1], from[source + 2]);
                }
            }

            return turned;
        }
    }
}

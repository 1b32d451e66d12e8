namespace Evenlight.Algorithms;

/// <summary>One channel of a picture: floats, row after row, with no gap between rows.</summary>
public sealed class Plane
{
    /// <summary>Elements after the last pixel, so that a vector loop needs no scalar tail.</summary>
    internal const int Slack = 64;

    /// <summary>Creates a plane of zeros.</summary>
    public Plane(int width, int height)
        : this(width, height, new float[CheckedArea(width, height) + Slack])
    {
    }

    internal Plane(int width, int height, float[] data) => (Width, Height, Area, Data) = (width, height, width * height, data);

    /// <summary>Pixels per row.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>Every pixel, row after row.</summary>
    public Span<float> Pixels => Data.AsSpan(0, Area);

    internal int Area { get; }

    /// <summary>The pixels, followed by at least <see cref="Slack"/> elements of no meaning.</summary>
    internal float[] Data { get; }

    /// <summary>The pixel in column <paramref name="x"/> of row <paramref name="y"/>.</summary>
    public ref float this[int x, int y] => ref Data[(y * Width) + x];

    /// <summary>The pixels of one row.</summary>
    public Span<float> Row(int y) => Pixels.Slice(y * Width, Width);

    /// <summary>A copy that shares no memory with this plane.</summary>
    public Plane Clone()
    {
        var copy = new Plane(Width, Height);
        Pixels.CopyTo(copy.Pixels);
        return copy;
    }

    internal static Plane From(int width, int height, Func<int, int, float> valueAt)
    {
        var plane = new Plane(width, height);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                plane[x, y] = valueAt(x, y);
            }
        }

        return plane;
    }

    internal Plane Map(Func<float, float> change)
    {
        var result = new Plane(Width, Height);
        for (int i = 0; i < Area; i++)
        {
            result.Data[i] = change(Data[i]);
        }

        return result;
    }

    internal bool HasSizeOf(Plane other) => Width == other.Width && Height == other.Height;

    private static int CheckedArea(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        return checked(width * height);
    }
}

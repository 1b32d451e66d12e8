using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>Registered images of one size, as logarithms of light in 16-bit whole numbers.</summary>
internal interface ILogSeries
{
    /// <summary>Writes a row to <paramref name="target"/>, with <see cref="TemporalMedian.Missing"/> where a pixel does not count and past the row's end.</summary>
    delegate void RowReader(int y, short[] target, int start, int length);

    int Count { get; }

    /// <summary>Whole numbers to one natural log.</summary>
    float Steps { get; }

    /// <summary>Opens some rows of one channel of an image, for as long as the workspace lives.</summary>
    RowReader Strip(int image, int channel, int top, int rows, Workspace workspace);
}

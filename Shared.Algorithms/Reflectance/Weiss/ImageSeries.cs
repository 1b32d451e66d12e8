using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Reflectance;

/// <summary>Registered images of any exposure and depth, kept as 16-bit logarithms.</summary>
internal sealed class ImageSeries : ILogSeries
{
    /// <summary>Added to a channel before the logarithm, as a share of its mean: it bounds the noise of the blacks at any exposure.</summary>
    public const float Floor = 0.02f;

    /// <summary>Steps to one natural log, and the largest log: any difference of two then fits 16 bits.</summary>
    private const float StepsPerLog = 2048, Brightest = 11;

    private const int RowsPerStrip = 16;

    private readonly List<short[][]> logs = [];
    private readonly List<float[]> means = [];

    /// <exception cref="ArgumentException">There is no image, the sizes differ, or the mask is empty.</exception>
    public ImageSeries(IEnumerable<LinearImage> images, Plane? mask)
    {
        Plane? inside = mask?.Map(value => value > 0.5f ? 1 : 0);
        foreach (LinearImage image in images)
        {
            inside ??= image.Red.Map(_ => 1);
            if (!inside.HasSizeOf(image.Red))
            {
                throw new ArgumentException("The images and the mask must all have one size.", nameof(images));
            }

            float[] mean = [.. Enumerable.Range(0, 3).Select(c => MathF.Max(MeanWithin(image[c], inside), 1e-9f))];
            means.Add(mean);
            logs.Add([.. Enumerable.Range(0, 3).Select(c => Fixed(image[c], mean[c]))]);
        }

        Inside = logs.Count > 0 ? inside! : throw new ArgumentException("There is no image.", nameof(images));
    }

    /// <summary>1 within the mask, and 0 outside it.</summary>
    public Plane Inside { get; }

    public int Count => logs.Count;

    public float Steps => StepsPerLog;

    public static float MeanWithin(Plane plane, Plane inside)
    {
        double sum = 0, count = 0;
        for (int i = 0; i < plane.Area; i++)
        {
            (sum, count) = inside.Data[i] > 0 ? (sum + plane.Data[i], count + 1) : (sum, count);
        }

        return count > 0 ? (float)(sum / count) : throw new ArgumentException("The mask selects no pixel.", nameof(inside));
    }

    /// <summary>The median, over the images, of a channel's mean light.</summary>
    public float TypicalMean(int channel) => Quantile.Median(means.Select(mean => mean[channel]).ToArray());

    /// <summary>ln(light / its mean + <see cref="Floor"/>).</summary>
    public Plane Log(int image, int channel) =>
        Plane.From(Inside.Width, Inside.Height, (x, y) => logs[image][channel][(y * Inside.Width) + x] / StepsPerLog);

    public ILogSeries.RowReader Strip(int image, int channel, int top, int rows, Workspace workspace) => (y, target, start, length) =>
    {
        for (int x = 0, pixel = y * Inside.Width; x < length; x++, pixel++)
        {
            target[start + x] = x < Inside.Width && Inside.Data[pixel] > 0 ? logs[image][channel][pixel] : TemporalMedian.Missing;
        }
    };

    /// <summary>The median distance of the images' brightness gradients from that of <paramref name="median"/>.</summary>
    public Plane Scatter(bool down, LogImage median) => Median(down, (image, pixel, next) =>
    {
        short[][] log = logs[image];
        float step = (log[0][next] + log[1][next] + log[2][next] - log[0][pixel] - log[1][pixel] - log[2][pixel]) / 3f;
        return (int)MathF.Min(MathF.Abs(step - (StepsPerLog * median.At(pixel).Mean())), short.MaxValue);
    });

    private static short[] Fixed(Plane channel, float mean)
    {
        short[] codes = new short[channel.Area];
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = (short)MathF.Round(StepsPerLog * MathF.Min(MathF.Log((MathF.Max(channel.Data[i], 0) / mean) + Floor), Brightest));
        }

        return codes;
    }

    /// <param name="valueOf">Of an image, for a pixel and the next one, in steps.</param>
    private Plane Median(bool down, Func<int, int, int, int> valueOf)
    {
        var result = new Plane(Inside.Width, Inside.Height);
        var median = new TemporalMedian(Count);
        int width = result.Width, columns = down ? width : width - 1, step = down ? width : 1;
        Cores.All.ForStrips(down ? result.Height - 1 : result.Height, RowsPerStrip, (top, bottom) =>
        {
            using var workspace = new Workspace();
            short[] rows = workspace.Array<short>(Count * width), middle = workspace.Array<short>(width);
            for (int start = top * width; start < bottom * width; start += width)
            {
                for (int image = 0; image < Count; image++)
                {
                    for (int x = 0; x < columns; x++)
                    {
                        rows[(image * width) + x] = (short)valueOf(image, start + x, start + x + step);
                    }
                }

                median.Of(rows, width, middle.AsSpan(0, columns));
                for (int x = 0; x < columns; x++)
                {
                    result.Data[start + x] = middle[x] / StepsPerLog * Inside.Data[start + x] * Inside.Data[start + x + step];
                }
            }
        });
        return result;
    }
}

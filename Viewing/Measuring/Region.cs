using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Viewing;

/// <summary>A named part of a view's canvas, as runs of pixels along its rows.</summary>
internal sealed record Region(string Name, (int Row, int Start, int End)[] Runs)
{
    public long Area { get; } = Runs.Sum(run => (long)run.End - run.Start);

    /// <summary>From a picture that is white where it selects, and named after its file.</summary>
    /// <exception cref="InputException">It cannot be read, has another size than the canvas, or selects nothing.</exception>
    public static Region FromMask(string path, FinishedView view)
    {
        Plane mask = ImageFile.ReadMask(path);
        if ((mask.Width, mask.Height) != (view.Width, view.Height))
        {
            throw new InputException(
                $"The mask {path} is {mask.Width} x {mask.Height}, but view {view.Id} is {view.Width} x {view.Height}; draw it on one of that view's clean frames.");
        }

        return Where(Path.GetFileNameWithoutExtension(path), view.Width, view.Height, y => x => mask[x, y] >= 0.5f) is { Area: > 0 } region
            ? region
            : throw new InputException($"The mask {path} is empty; paint the region white on black.");
    }

    /// <summary>The pixels whose centres lie within a polygon. Its corners count from the canvas's top left corner.</summary>
    public static Region FromCorners(string name, Vector2[] corners, int width, int height) => Where(name, width, height, y =>
    {
        float level = y + 0.5f;
        float[] crossings = [.. corners.Zip([.. corners[1..], corners[0]])
            .Where(edge => edge.First.Y <= level != edge.Second.Y <= level)
            .Select(edge => float.Lerp(edge.First.X, edge.Second.X, (level - edge.First.Y) / (edge.Second.Y - edge.First.Y)))
            .Order()];
        return x => (Array.BinarySearch(crossings, x + 0.5f) is var at && at < 0 ? ~at : at + 1) % 2 == 1;
    });

    public byte[] ToPng(FinishedView view)
    {
        using var mask = new Raster(view.Width, view.Height, channels: 1);
        mask.Pixels.Clear();
        Array.ForEach(Runs, run => mask.Row(run.Row)[run.Start..run.End].Fill(byte.MaxValue));
        return FrameCodec.EncodePng(mask);
    }

    private static Region Where(string name, int width, int height, Func<int, Func<int, bool>> inRow)
    {
        List<(int, int, int)> runs = [];
        for (int y = 0; y < height; y++)
        {
            Func<int, bool> holds = inRow(y);
            for (int start = 0, end = 0; start < width; start = ++end)
            {
                while (end < width && holds(end))
                {
                    end++;
                }

                if (end > start)
                {
                    runs.Add((y, start, end));
                }
            }
        }

        return new(name, [.. runs]);
    }
}

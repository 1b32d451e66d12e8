using System.Numerics;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>A named part of a view's canvas, as runs of pixels along its rows.</summary>
internal sealed record Region(string Name, (int Row, int Start, int End)[] Runs)
{
    public long Area { get; } = Runs.Sum(run => (long)run.End - run.Start);

    /// <summary>The name for a table. An apostrophe keeps a spreadsheet from taking it for a formula.</summary>
    public string Field => Name.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{Name}" : Name;

    /// <summary>From a picture that is white where it selects, and named after its file.</summary>
    /// <param name="inverted">Whether it is black where it selects.</param>
    /// <param name="warn">Told if it may not mean what it is taken to.</param>
    /// <exception cref="InputException">It cannot be read, has another size than the canvas, or selects nothing.</exception>
    public static Region FromMask(string path, FinishedView view, bool inverted, Action<string> warn)
    {
        using var file = MaskFile.Read(WholeFile.ReadInput(path), path);
        Raster mask = file.Selected;
        if ((mask.Width, mask.Height) != (view.Width, view.Height))
        {
            throw new InputException(
                $"The mask {path} is {mask.Width} x {mask.Height}, but view {view.Id} is {view.Width} x {view.Height}; draw it on one of that view's clean frames.");
        }

        Region region = Where(Path.GetFileNameWithoutExtension(path), view.Width, view.Height, y => x => mask.Row(y)[x] > 0 != inverted);
        if (region.Area == 0)
        {
            throw new InputException($"The mask {path} is empty; paint the region {(inverted ? "black on white, or leave out --invert" : "white on black")}.");
        }

        // Hardly anyone draws a region that takes in the whole top row, sky and banner, and goes round something else.
        bool isASurround = region.Area < (long)view.Width * view.Height && (Site.IsTheNetworks(region.Name)
            || (region.Runs[0] == (0, 0, view.Width) && (region.Runs[^1] == (view.Height - 1, 0, view.Width) || region.Runs.Length > view.Height)));
        const string MayBeInverted = "may be black inside its region, as PhenoCam's masks are. Its white is measured; add --invert to measure the black";
        if ((file.Doubt ?? (isASurround && !inverted ? MayBeInverted : null)) is { } doubt)
        {
            warn($"The mask {path} {doubt}.");
        }

        return region;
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

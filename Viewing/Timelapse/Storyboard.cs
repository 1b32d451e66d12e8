using System.Drawing;
using Evenlight.Algorithms;

namespace Evenlight.Viewing;

/// <summary>What a time-lapse is to show, as chosen from the ledger.</summary>
/// <param name="Box">The part of the canvas.</param>
/// <param name="Archive">Where the originals are, if they are needed.</param>
internal sealed record Storyboard(FinishedView View, Rectangle Box, IReadOnlyList<FinishedFrame> Stills, string? Archive)
{
    /// <summary>Of the frames: those that may show a filled border on each side of an automatic crop.</summary>
    private const double Outliers = 0.02;

    /// <summary>Frames to either side of the one that lends its light, which show what usually stood there then.</summary>
    private const int AroundLight = 12;

    /// <summary>The frame whose light the film gets, and those around it.</summary>
    public (FinishedFrame Frame, FinishedFrame[] Around)? Lit { get; private init; }

    /// <param name="progress">Told how many days have been looked through, of how many.</param>
    /// <exception cref="InputException">The folder is no job's, or has no frame to show.</exception>
    public static Storyboard Read(string folder, TimelapseOptions options, Action<int, int> progress, CancellationToken cancellation)
    {
        var view = FinishedView.Open(folder, options.View);
        var canvas = new Rectangle(0, 0, view.Width, view.Height);
        if (options.Crop is { } crop && !canvas.Contains(crop))
        {
            throw new InputException(
                $"--crop {crop.X},{crop.Y},{crop.Width},{crop.Height} reaches outside the picture, which is {view.Width} x {view.Height} in view {view.Id}.");
        }

        (FinishedFrame Frame, FinishedFrame[] Around)? lit = options.Light is { } source ? Find(view, options.ProductName, source) : null;
        string? archive = options.SideBySide ? view.FindArchive(options.Archive, "--side-by-side")
            : lit is null ? null
            : lit.Value.Frame.Remains is null ? view.FindArchive(options.Archive, "--light")
            : view.Folder;
        List<FinishedFrame> stills = Choose(view, options, progress, cancellation);
        Rectangle box = options.Crop
            ?? (options.Shape is { } shape ? Middle(canvas, options.Turn.Quarters % 2 == 0 ? shape : 1 / shape) : options.CropsToShown ? Shown(stills, canvas) : canvas);
        return new(view, box, stills, archive) { Lit = lit };
    }

    private static (FinishedFrame Frame, FinishedFrame[] Around) Find(FinishedView view, string product, string source)
    {
        IEnumerable<FinishedFrame> frames = view.Frames(product).Where(frame => frame.Product is not null);
        string wanted = source.Replace('\\', '/') is ['.', '/', .. var rest] ? rest : source.Replace('\\', '/');
        return frames.Index().FirstOrDefault(each => each.Item.Source == wanted || each.Item.Source == source) is (int index, { } found)
            ? (found, [.. frames.Take(index + AroundLight + 1).Skip(index - AroundLight)])
            : throw (frames.FirstOrDefault() is { } first
                ? new InputException($"--light takes the source of a frame of view {view.Id} with the status ok, such as {first.Source}, and '{source}' is none.")
                : view.Lacks(product));
    }

    private static Rectangle Middle(Rectangle canvas, double shape)
    {
        int Side(double length, int most) => Math.Min(Math.Max((int)Math.Round(length), 2), most);

        (int width, int height) = (Side(canvas.Height * shape, canvas.Width), Side(canvas.Width / shape, canvas.Height));
        return new((canvas.Width - width) / 2, (canvas.Height - height) / 2, width, height);
    }

    private static List<FinishedFrame> Choose(FinishedView view, TimelapseOptions options, Action<int, int> progress, CancellationToken cancellation)
    {
        string product = options.ProductName;
        IEnumerable<FinishedFrame> frames = view.Frames(product).Where(frame => frame.Product is not null);
        if (!frames.Any())
        {
            throw view.Lacks(product);
        }

        bool isDaily = options.Daily is not null || options.DailyBest;
        if ((isDaily || options.Stamp || options.Weekdays is not null || options.Limits.NeedsTimes) && view.First is null)
        {
            throw new InputException($"--daily, --stamp, --from, --to, --hours and --weekdays need times, and the frames in {view.Folder} have none.");
        }

        frames = frames.Within(options.Limits).Where(frame => options.Weekdays is null || (frame.Time is { } clock && options.Weekdays.Contains(clock.Time.DayOfWeek)));
        if (options.Daily is { } at)
        {
            frames = frames.ByDay().Select(day => day.MinBy(frame => (frame.Time!.Value.Time.TimeOfDay - at).Duration())!);
        }
        else if (options.DailyBest)
        {
            using var clarity = new Clarity(view);
            var noon = new Noon(frames.ByDay());
            var days = frames.ByDay().Select(noon.Candidates).Where(day => day.Count > 0);

            // An archive that has nothing but twilight is shown all the same.
            frames = [.. (days.Any() ? days : frames.ByDay().Select(day => day.ConvertAll(frame => (Frame: frame, Nearness: 1.0)))).Select(day =>
            {
                cancellation.ThrowIfCancellationRequested();
                progress((day[0].Frame.Time!.Value.Time - view.First!.Value).Days, (view.Last - view.First)!.Value.Days + 1);
                return clarity.Clearest(day);
            })];
        }

        // The frames of a subsequence share one reflectance image, which is shown once unless the days are being counted off.
        List<FinishedFrame> chosen =
            [.. options is { Product: TimelapseProduct.Reflectance, SideBySide: false } && !isDaily ? frames.DistinctBy(frame => frame.Product) : frames];
        return chosen.Count > 0 ? chosen : throw view.NoneLeft("--from, --to, --hours, --weekdays, --include and --exclude");
    }

    private static Rectangle Shown(List<FinishedFrame> frames, Rectangle canvas)
    {
        (double X, double Y)[][] corners = [.. frames.Select(frame => frame.Footprint).Select(footprint => new[]
        {
            footprint.SourceToCanvas.Apply(0, 0), footprint.SourceToCanvas.Apply(footprint.SourceWidth - 1, 0),
            footprint.SourceToCanvas.Apply(0, footprint.SourceHeight - 1), footprint.SourceToCanvas.Apply(footprint.SourceWidth - 1, footprint.SourceHeight - 1),
        })];
        int Inmost(Func<(double X, double Y)[], double> inwards) =>
            (int)Math.Ceiling(corners.Select(inwards).OrderDescending().ElementAt((int)(Outliers * corners.Length)) - 0.01);

        Rectangle box = Rectangle.Intersect(canvas, Rectangle.FromLTRB(
            Inmost(at => Math.Max(at[0].X, at[2].X)),
            Inmost(at => Math.Max(at[0].Y, at[1].Y)),
            1 - Inmost(at => -Math.Min(at[1].X, at[3].X)),
            1 - Inmost(at => -Math.Min(at[2].Y, at[3].Y))));
        return box is { Width: >= 2, Height: >= 2 } ? box : canvas;
    }
}

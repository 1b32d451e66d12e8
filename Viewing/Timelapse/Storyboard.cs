using System.Drawing;
using Evenlight.Algorithms;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>What a time-lapse is to show, as chosen from the ledger.</summary>
/// <param name="Box">The part of the canvas.</param>
/// <param name="Archive">Where the originals are, if they are to be shown.</param>
internal sealed record Storyboard(FinishedView View, Rectangle Box, IReadOnlyList<FinishedFrame> Stills, string? Archive)
{
    /// <summary>Of the frames: those that may show a filled border on each side of an automatic crop.</summary>
    private const double Outliers = 0.02;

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

        string? archive = options.SideBySide ? view.FindArchive(options.Archive, "--side-by-side") : null;
        List<FinishedFrame> stills = Choose(view, options, progress, cancellation);
        return new(view, options.Crop ?? (options.CropsToShown ? Shown(stills, canvas) : canvas), stills, archive);
    }

    private static List<FinishedFrame> Choose(FinishedView view, TimelapseOptions options, Action<int, int> progress, CancellationToken cancellation)
    {
        string product = options.Product.ToString().ToLowerInvariant();
        IEnumerable<FinishedFrame> frames = view.Frames(product).Where(frame => frame.Product is not null);
        if (!frames.Any())
        {
            throw view.Lacks(product);
        }

        bool isDaily = options.Daily is not null || options.DailyBest;
        if ((isDaily || options.Stamp || options.Limits.NeedsTimes) && view.First is null)
        {
            throw new InputException($"--daily, --stamp, --from, --to and --hours need times, and the frames in {view.Folder} have none.");
        }

        (PathGlobs include, PathGlobs exclude) = (new(options.Limits.Include), new(options.Limits.Exclude));
        frames = frames.Where(frame =>
            options.Limits.Selects(frame.Time?.Time) && !exclude.Matches(frame.Source) && (include.IsEmpty || include.Matches(frame.Source)));
        if (options.Daily is { } at)
        {
            frames = ByDay(frames).Select(day => day.MinBy(frame => (frame.Time!.Value.Time.TimeOfDay - at).Duration())!);
        }
        else if (options.DailyBest)
        {
            using var clarity = new Clarity(view);
            frames = [.. ByDay(frames).Select(day =>
            {
                cancellation.ThrowIfCancellationRequested();
                progress((day[0].Time!.Value.Time - view.First!.Value).Days, (view.Last - view.First)!.Value.Days + 1);
                return clarity.Clearest(day);
            })];
        }

        // The frames of a subsequence share one reflectance image, which is shown once unless the days are being counted off.
        List<FinishedFrame> chosen =
            [.. options is { Product: TimelapseProduct.Reflectance, SideBySide: false } && !isDaily ? frames.DistinctBy(frame => frame.Product) : frames];
        return chosen.Count > 0 ? chosen
            : throw new InputException(FormattableString.Invariant($"No frame of view {view.Id} is left by --from, --to, --hours, --include and --exclude")
                + (view.First is null ? "." : FormattableString.Invariant($"; its frames run from {view.First:yyyy-MM-dd HH:mm} to {view.Last:yyyy-MM-dd HH:mm}.")));
    }

    private static IEnumerable<List<FinishedFrame>> ByDay(IEnumerable<FinishedFrame> frames) =>
        frames.Where(frame => frame.Time is not null).Runs(frame => frame.Time!.Value.Time.Date);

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

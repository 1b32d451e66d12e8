using System.Globalization;
using System.Numerics;
using System.Text;
using Evenlight.Algorithms;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>The masks and the table of regions that were drawn on the page.</summary>
/// <param name="cores">One, beside a running job.</param>
internal sealed class RegionRoutes(string folder, string archive, Cores cores)
{
    private const int MostCorners = 200, LongestName = 200, MostRegions = 12;

    /// <summary>A measurement reads every frame, so a second waits for the first.</summary>
    private static readonly SemaphoreSlim Turn = new(1);

    public async Task SendMaskAsync(HttpContext context)
    {
        (FinishedView view, Region[] regions) = Read(context.Request.Query);
        context.Response.ContentType = "image/png";
        await context.Response.Body.WriteAsync(regions[0].ToPng(view), context.RequestAborted);
    }

    /// <summary>Row by row, so that the page can draw the curve as it comes.</summary>
    public async Task SendTableAsync(HttpContext context)
    {
        (FinishedView view, Region[] regions) = Read(context.Request.Query);
        var greenness = new Greenness(view, regions, product: null, view.FindArchive(archive, "Measuring"), cores);
        CancellationToken gone = context.RequestAborted;
        void Send()
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            using var rows = new ReadingsCsv(text);
            foreach (Reading reading in greenness.OfFrames(new(), _ => { }, gone))
            {
                rows.Write(reading);
                rows.Flush();
                context.Response.Body.WriteAsync(Encoding.UTF8.GetBytes(text.ToString()), gone).AsTask().GetAwaiter().GetResult();
                text.GetStringBuilder().Clear();
            }
        }

        context.Response.ContentType = "text/csv; charset=utf-8";
        await Turn.WaitAsync(gone);
        try
        {
            await Task.Factory.StartNew(Send, gone, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>Each region has its own <c>corners</c> and <c>name</c>, in the same order.</summary>
    private (FinishedView View, Region[] Regions) Read(IQueryCollection query)
    {
        var view = FinishedView.Open(folder, query.Filter().View);
        Region[] regions = [.. query["corners"].DefaultIfEmpty().Take(MostRegions + 1).Select((corners, i) => Drawn(view, corners ?? "", query["name"].ElementAtOrDefault(i)))];
        return regions.Length <= MostRegions && regions.DistinctBy(region => region.Name).Count() == regions.Length ? (view, regions)
            : throw new RefusalException(StatusCodes.Status400BadRequest, $"There may be {MostRegions} regions, and each needs a name of its own.");
    }

    private static Region Drawn(FinishedView view, string outline, string? label)
    {
        static float Number(string text) => float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) ? value : float.NaN;

        Vector2[] corners = [.. outline.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(corner => corner.Split(',') is [string x, string y] ? new Vector2(Number(x), Number(y)) : Vector2.NaN)];
        string name = label is { Length: > 0 } ? label : "region";
        Region? region = corners.Length is >= 3 and <= MostCorners && Array.TrueForAll(corners, corner => float.IsFinite(corner.Length())) && name.Length <= LongestName
            ? Region.FromCorners(name, corners, view.Width, view.Height)
            : null;
        return region is { Area: > 0 } ? region : throw new RefusalException(
            StatusCodes.Status400BadRequest,
            region is null
                ? $"A region needs 3 to {MostCorners} corners, such as 10,10 90,10 50,80, and a name of at most {LongestName} letters."
                : "The region holds no pixel of the picture.");
    }
}

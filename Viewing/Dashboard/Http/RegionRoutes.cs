using System.Globalization;
using System.Numerics;
using System.Text;
using Evenlight.Algorithms;
using Microsoft.AspNetCore.Http;

namespace Evenlight.Viewing;

/// <summary>The mask and the table of a region that was drawn on the page.</summary>
/// <param name="cores">One, beside a running job.</param>
internal sealed class RegionRoutes(string folder, string archive, Cores cores)
{
    private const int MostCorners = 200, LongestName = 200;

    /// <summary>A measurement reads every frame, so a second waits for the first.</summary>
    private static readonly SemaphoreSlim Turn = new(1);

    public async Task SendMaskAsync(HttpContext context)
    {
        (FinishedView view, Region region) = Read(context.Request.Query);
        context.Response.ContentType = "image/png";
        await context.Response.Body.WriteAsync(region.ToPng(view), context.RequestAborted);
    }

    /// <summary>Row by row, so that the page can draw the curve as it comes.</summary>
    public async Task SendTableAsync(HttpContext context)
    {
        (FinishedView view, Region region) = Read(context.Request.Query);
        var greenness = new Greenness(view, [region], product: null, view.FindArchive(archive, "Measuring"), cores);
        CancellationToken gone = context.RequestAborted;
        void Send()
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            using var rows = new ReadingsCsv(text);
            foreach (Reading reading in greenness.OfFrames(_ => { }, gone))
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

    private (FinishedView View, Region Region) Read(IQueryCollection query)
    {
        static float Number(string text) => float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) ? value : float.NaN;

        var view = FinishedView.Open(folder, query.Filter().View);
        Vector2[] corners = [.. query["corners"].ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(corner => corner.Split(',') is [string x, string y] ? new Vector2(Number(x), Number(y)) : Vector2.NaN)];
        string name = (string?)query["name"] is { Length: > 0 } given ? given : "region";
        Region? region = corners.Length is >= 3 and <= MostCorners && Array.TrueForAll(corners, corner => float.IsFinite(corner.Length())) && name.Length <= LongestName
            ? Region.FromCorners(name, corners, view.Width, view.Height)
            : null;
        return region is { Area: > 0 } ? (view, region) : throw new RefusalException(
            StatusCodes.Status400BadRequest,
            region is null
                ? $"A region needs 3 to {MostCorners} corners, such as 10,10 90,10 50,80, and a name of at most {LongestName} letters."
                : "The region holds no pixel of the picture.");
    }
}

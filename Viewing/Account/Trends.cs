using System.Text.Json.Nodes;

namespace Evenlight.Viewing;

/// <summary>A view's camera movement and light colour, pooled into equal stretches of time, or of order if it has no times.</summary>
internal static class Trends
{
    /// <summary>About two pixels a point.</summary>
    public const int ScreenPoints = 300;

    public static JsonObject Of(ReadOnlySpan<IndexedFrame> frames, int view, int mostPoints)
    {
        // Frames without a time come last, so the view's first frame tells whether it has any.
        bool? timed = null;
        (long first, long last) = (long.MaxValue, long.MinValue);
        for (int i = 0; i < frames.Length; i++)
        {
            if (frames[i].View == view && frames[i].HasTime == (timed ??= frames[i].HasTime))
            {
                long at = frames[i].HasTime ? frames[i].Time : i;
                (first, last) = (Math.Min(first, at), Math.Max(last, at));
            }
        }

        var points = new Point?[mostPoints];
        for (int i = 0; i < frames.Length; i++)
        {
            if (frames[i].View == view && frames[i].HasTime == timed)
            {
                long at = frames[i].HasTime ? frames[i].Time : i;
                (points[(at - first) * mostPoints / (last - first + 1)] ??= new Point(frames[i].Id, frames[i].Time, i)).Add(frames[i]);
            }
        }

        return new JsonObject { ["view"] = view, ["points"] = Json.List(points.OfType<Point>(), point => point.ToJson()) };
    }

    /// <summary>The frame that each point opens.</summary>
    public static IEnumerable<long> Examples(JsonNode trends) => trends["points"]!.AsArray().Select(point => (long)point!["frame"]!);

    private struct Spread
    {
        private float least;
        private float most;
        private double sum;
        private int count;

        public void Add(float value)
        {
            if (float.IsFinite(value))
            {
                least = count == 0 || value < least ? value : least;
                most = count == 0 || value > most ? value : most;
                sum += value;
                count++;
            }
        }

        public readonly JsonArray? ToJson() => count == 0 ? null : new(Json.Rounded(least, 3), Json.Rounded(sum / count, 3), Json.Rounded(most, 3));
    }

    /// <summary>A stretch, named by its first frame.</summary>
    private sealed class Point(long id, long time, int index)
    {
        private int frames;
        private Spread x;
        private Spread y;
        private Spread sun;
        private Spread shade;

        public void Add(in IndexedFrame frame)
        {
            frames++;
            x.Add(frame.ShiftX);
            y.Add(frame.ShiftY);
            sun.Add(frame.SunWarmth);
            shade.Add(frame.ShadeWarmth);
        }

        public JsonObject ToJson() => new()
        {
            ["frame"] = id,
            ["time"] = Json.CameraTime(time),
            ["index"] = index + 1,
            ["frames"] = frames,
            ["x"] = x.ToJson(),
            ["y"] = y.ToJson(),
            ["sun"] = sun.ToJson(),
            ["shade"] = shade.ToJson(),
        };
    }
}

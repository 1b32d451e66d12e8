using System.Numerics;
using System.Xml.Linq;
using Evenlight.Algorithms.Pixels;
using Evenlight.Viewing;

namespace Evenlight.Benchmarks;

/// <summary>Reads PKLot's label files (Almeida et al. 2015), which outline every bay of a frame and say whether it is occupied.</summary>
internal static class ParkedCars
{
    /// <summary>Of a bay's outline, about its middle. Further out there is asphalt too.</summary>
    private const float Car = 0.6f;

    /// <summary>The pixels of each car on a canvas. None if there is no such file.</summary>
    public static int[][] Read(string path, Homography toCanvas, int width, int height)
    {
        int[] Pixels(XElement contour)
        {
            Vector2[] corners = [.. contour.Elements()
                .Select(point => toCanvas.Apply((double)point.Attribute("x")!, (double)point.Attribute("y")!))
                .Select(at => new Vector2((float)at.X + 0.5f, (float)at.Y + 0.5f))];
            Vector2 middle = corners.Aggregate(Vector2.Add) / corners.Length;
            Region car = Region.FromCorners("", Array.ConvertAll(corners, corner => Vector2.Lerp(middle, corner, Car)), width, height);
            return [.. car.Runs.SelectMany(run => Enumerable.Range((run.Row * width) + run.Start, run.End - run.Start))];
        }

        return !File.Exists(path) ? [] : [.. XDocument.Load(path).Descendants("space")
            .Where(bay => (string?)bay.Attribute("occupied") == "1").Elements("contour").Select(Pixels).Where(car => car.Length > 0)];
    }
}

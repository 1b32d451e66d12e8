using Evenlight.Algorithms.Reflectance;

namespace Evenlight.Algorithms.Tests;

public class TemporalMedianTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public void The_network_equals_sorting_for_every_count(double missingShare)
    {
        var random = new Random(5);
        for (int count = 1; count <= 40; count++)
        {
            int width = random.Next(1, 150);
            short[] rows = [.. Enumerable.Range(0, (count * width) + Plane.Slack)
                .Select(_ => random.NextDouble() < missingShare ? TemporalMedian.Missing : (short)random.Next(-32000, 32000))];
            var median = new short[width];

            new TemporalMedian(count).Of(rows, width, median);

            for (int x = 0; x < width; x++)
            {
                short[] sorted = [.. Enumerable.Range(0, count).Select(i => rows[(i * width) + x]).Where(v => v != TemporalMedian.Missing).Order()];
                double expected = sorted.Length == 0 ? TemporalMedian.Missing : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0;
                Assert.Equal(Math.Round(expected, MidpointRounding.ToEven), median[x]);
            }
        }
    }
}

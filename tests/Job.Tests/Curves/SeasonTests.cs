using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public class SeasonTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Planted_dates_are_found_within_three_days_with_a_fifth_of_the_days_missing_and_some_in_fog(int seed)
    {
        var random = new Random(seed);
        (int up, int down) = (random.Next(90, 140), random.Next(260, 310));
        double Green(int day) => 0.34 + (0.1 * ((1 / (1 + Math.Exp((up - day) / 5.0))) - (1 / (1 + Math.Exp((down - day) / 9.0)))));

        var season = new Season([.. Enumerable.Range(0, 730).Where(day => day == 0 || random.Next(5) > 0)
            .Select(day => (day, Green(day % 365) + (0.012 * (random.NextDouble() - 0.5)) - (random.Next(20) == 0 ? 0.03 : 0)))]);

        Assert.Equal([true, false, true, false], season.Transitions.Select(each => each.Rises));
        Assert.All(season.Transitions.Zip([up, down, up + 365, down + 365]), pair =>
        {
            Assert.Equal(pair.Second, pair.First.Day, tolerance: 3);
            Assert.InRange(pair.First.Day, pair.First.Earliest, pair.First.Latest);
            Assert.InRange(pair.First.Latest - pair.First.Earliest, 1, 12);
        });
    }

    [Fact]
    public void A_date_within_a_gap_is_as_uncertain_as_the_gap_is_long()
    {
        var season = new Season([.. Enumerable.Range(0, 200).Where(day => day is < 80 or > 120).Select(day => (day, day < 100 ? 0.34 : 0.44))]);
        Assert.True(Assert.Single(season.Transitions) is { Earliest: <= 79, Latest: >= 121 });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    public void Noise_and_a_rise_that_has_not_ended_have_no_date(double slope)
    {
        var random = new Random(1);
        Assert.Empty(new Season([.. Enumerable.Range(0, 90).Select(day => (day, 0.35 + (slope * day) + (0.01 * random.NextDouble())))]).Transitions);
    }
}

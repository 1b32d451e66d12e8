using Evenlight.Algorithms.Judging;

namespace Evenlight.Algorithms.Tests;

public sealed class SunTests
{
    /// <summary>The worked example of Reda and Andreas 2004, less its refraction.</summary>
    [Fact]
    public void The_sun_stands_where_the_reference_algorithm_puts_it()
    {
        SunPosition sun = SunPosition.At(new(39.742476, -105.1786), new(2003, 10, 17, 19, 30, 30));

        Assert.Equal(39.872, sun.Elevation, 0.02);
        Assert.Equal(194.340, sun.Azimuth, 0.02);
    }

    [Fact]
    public void The_sun_is_opposite_on_the_other_side_of_the_globe()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            (double north, double east) = ((170 * random.NextDouble()) - 85, 180 * random.NextDouble());
            DateTime time = DateTime.UnixEpoch.AddDays(30_000 * random.NextDouble());
            (SunPosition here, SunPosition there) = (SunPosition.At(new(north, east), time), SunPosition.At(new(-north, east - 180), time));

            Assert.Equal(-here.Elevation, there.Elevation, 0.001);
            Assert.Equal(-here.Direction.X, there.Direction.X, 0.001);
        }
    }

    [Theory]
    [InlineData("45.5,9.13", "45.5,9.13")]
    [InlineData(" 33.9° S, 70.6 w", "-33.9,-70.6")]
    [InlineData("−33.9, 18.4", "-33.9,18.4")]
    [InlineData("91,0", null)]
    [InlineData("NaN,0", null)]
    [InlineData("45,5,9,1", null)]
    [InlineData("Milan", null)]
    public void A_place_is_read_as_people_write_it(string text, string? place) => Assert.Equal(place, Place.Read(text)?.ToString());
}

using CsCheck;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public class FilmOptionTests
{
    [Theory]
    [InlineData("mon-fri", 1, 2, 3, 4, 5)]
    [InlineData(" Saturday , SUN", 0, 6)]
    [InlineData("fri-mon,3", 0, 1, 3, 5, 6)]
    [InlineData("6-7", 0, 6)]
    public void Weekdays_are_read_as_people_write_them(string text, params int[] days) => Assert.Equal(days, Weekdays.Parse(text).Select(day => (int)day).Order());

    [Theory]
    [InlineData("")]
    [InlineData("s")]
    [InlineData("8")]
    [InlineData("mon-tue-wed")]
    public void What_is_no_weekday_is_refused(string text) => Assert.Throws<InputException>(() => Weekdays.Parse(text));

    [Fact]
    public void A_turn_moves_each_pixel_as_so_many_quarters_and_a_mirror_would() => Gen.Select(Gen.Int[1, 9], Gen.Int[1, 9], Gen.Int[0, 3], Gen.Bool).Sample(
        (width, height, quarters, flips) =>
        {
            var picture = new Raster(width, height);
            Enumerable.Range(0, 3 * width * height).Select(i => (byte)i).ToArray().CopyTo(picture.Pixels);
            using Raster turned = new Turn(quarters, flips).Of(picture);
            for (int i = 0; i < width * height; i++)
            {
                (int x, int y, int across, int down) = (i % width, i / width, width, height);
                for (int quarter = 0; quarter < quarters; quarter++)
                {
                    (x, y, across, down) = (down - 1 - y, x, down, across);
                }

                Assert.Equal((3 * i) + 2, turned.Row(y)[(3 * (flips ? across - 1 - x : x)) + 2]);
            }
        },
        seed: "0000000000a1",
        threads: 1);

    [Theory]
    [InlineData(" V....D libx264  H.264\n V....D libopenh264  OpenH264", "libx264 -crf 30")]
    [InlineData(" V....D libx264rgb  libx264 in RGB\n V....D libopenh264  OpenH264", "libopenh264 -b:v 125000")]
    [InlineData(" V.S... mpeg4  MPEG-4 part 2", "mpeg4 -qmin 1 -q:v 8")]
    public void The_quality_is_said_in_the_terms_of_the_encoder_that_there_is(string listing, string arguments) =>
        Assert.Equal($"-c:v {arguments}", string.Join(' ', Mp4Encoder.Arguments(listing, quality: 30, pixelsPerSecond: 1e6)));
}

using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Job.Tests;

public class StoryboardTests
{
    private static readonly Footprint Unmoved = new(320, 240, Homography.Identity);

    [Fact]
    public void The_clearest_frame_is_neither_fogged_nor_blurred_nor_blinded_in_part()
    {
        using var folder = new TempFolder();
        var scene = new Scene(new SceneOptions { Width = 320, Height = 240 });
        FinishedFrame Stored(string name, Shot shot, Func<int, byte, byte> spoil)
        {
            using var picture = Raster.From(scene.Render(shot).Image);
            for (int i = 0; i < picture.Pixels.Length; i++)
            {
                picture.Data[i] = spoil(i / 3 % 320, picture.Data[i]);
            }

            File.WriteAllBytes(folder[name], FrameCodec.EncodeJpeg(picture));
            return new(1, 1, name, Time: null, 1, name, "usual", Unmoved);
        }

        Stored("usual", new() { Overcast = 1 }, (_, code) => code);
        var shot = new Shot { Overcast = 0.8f, People = 6, Noise = 0.01f };
        List<FinishedFrame> day =
        [
            Stored("fog", shot, (_, code) => (byte)(90 + (code / 2))),
            Stored("rain", shot with { Blur = 2.5f }, (_, code) => code),
            Stored("clear", shot, (_, code) => code),
            Stored("flare", shot, (x, code) => x < 80 ? (byte)(220 + (code / 8)) : code),
        ];
        using var clarity = new Clarity(new(folder.Root, 1, 1, 320, 240, day.Count, null, null, []));

        Assert.Equal("clear", clarity.Clearest([.. day.Select(frame => (frame, 1.0))]).Source);
    }

    [Fact]
    public void A_days_candidates_are_near_the_middle_of_the_archives_daylight_whatever_the_clocks_zone()
    {
        static List<FinishedFrame> Day(int day, params int[] hours) =>
            [.. hours.Select(hour => new FinishedFrame(0, 0, $"{hour}", new(DateTime.UnixEpoch.AddDays(day).AddHours(hour)), 1, "", "", Unmoved))];

        List<FinishedFrame>[] days = [.. Enumerable.Range(0, 9).Select(day => Day(day, 10, 12, 16, 17, 21, 22)), Day(9, 10, 22)];
        var noon = new Noon(days);

        Assert.Equal(["17", "16"], noon.Candidates(days[0]).Select(each => each.Frame.Source));
        Assert.Empty(noon.Candidates(days[^1]));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1, 500)]
    public void A_step_at_a_join_is_spread_and_frames_far_from_it_are_left_alone(int subsequence, int hoursMissed)
    {
        FinishedFrame[] frames = [.. Enumerable.Range(0, 40).Select(i => new FinishedFrame(
            i, i, "", new(DateTime.UnixEpoch.AddHours(i < 20 ? i : i + hoursMissed)), i < 20 ? 1 : subsequence, "", "", Unmoved))];
        static double Level(FinishedFrame frame) => frame.Id < 20 ? 100 : 116;

        double[] shown = [.. Joins.Gains(frames, frame => Level(frame)).Zip(frames, (gain, frame) => Math.Exp(gain) * Level(frame))];

        Assert.All(shown.Zip(shown[1..]), pair => Assert.InRange(pair.Second - pair.First, 0, 1.5));
        Assert.Equal((100, 116), (shown[10], shown[30]));
    }
}

using Evenlight.Algorithms.Judging;

namespace Evenlight.Algorithms.Tests;

public class CameraChangesTests
{
    private const int Swap = 70;

    [Fact]
    public void ANewResolutionIsANewCamera() =>
        Assert.Equal([new(Swap, "1280×720 instead of 640×360")], Find(i => new(Width: i < Swap ? 640 : 1280)));

    [Fact]
    public void ColourAndSharpnessTogetherAreFoundToTheFrame()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Assert.Equal([new(Swap, "softer, warmer")], Find(i => i < Swap ? new() : new(Warmth: 0.2f, Sharpness: -0.1f), seed));
        }
    }

    [Fact]
    public void ColourAndEncoderTogetherAreFound() =>
        Assert.Equal([new(Swap, "cooler, compressed differently")], Find(i => i < Swap ? new() : new(Warmth: -0.3f, Encoder: 2)));

    [Fact]
    public void SeveralSwapsAreEachFoundOnce() => Assert.Equal(
        [30, 75, 110],
        Find(i => i switch { < 30 => new(), < 75 => new(Warmth: 0.2f, Sharpness: 0.3f), < 110 => new(), _ => new(Width: 1920) })
            .Select(change => change.Index));

    [Fact]
    public void AStrayFrameJustBeforeASwapDoesNotMoveIt() =>
        Assert.Equal([Swap], Find(i => new(Width: i < Swap && i != Swap - 2 ? 640 : 1280)).Select(change => change.Index));

    [Theory]
    [InlineData("nothing")]
    [InlineData("snow")]
    [InlineData("thaw")]
    [InlineData("misting")]
    [InlineData("shower")]
    [InlineData("seasons")]
    [InlineData("odd sizes")]
    [InlineData("quality")]
    public void OtherEventsAreNoNewCamera(string story)
    {
        Offsets snow = new(Brightness: 0.5f, Warmth: -0.3f, Sharpness: -0.08f, Noise: -0.9f);
        Offsets At(int i) => story switch
        {
            "snow" when i >= Swap => snow,
            "thaw" when i < Swap => snow,
            "misting" => new(Warmth: i / 300f, Sharpness: -i / 200f),
            "shower" when i is >= Swap and < Swap + 20 => new(Warmth: -0.2f, Sharpness: -0.4f),
            "seasons" => new(Warmth: 0.4f * MathF.Sin(i / 20f), Sharpness: 0.04f * MathF.Sin(i / 20f)),
            "odd sizes" when i is 0 or 30 or (>= Swap and < Swap + 3) or 139 => new(Width: 320),
            "quality" when i >= Swap => new(Encoder: 2, Noise: 0.5f),
            _ => new(),
        };

        Assert.All(Enumerable.Range(0, 5), seed => Assert.Empty(Find(At, seed)));
    }

    [Theory]
    [InlineData(20, 0, 20, 40, false)]
    [InlineData(50, 50, 100, 140, false)]
    [InlineData(20, 0, 60, 140, true)]
    [InlineData(60, 0, 60, 120, true)]
    public void ADayOfStormIsNoNewCameraButAChangeThatOtherDaysBearOutIs(int framesADay, int firstSoft, int firstSharp, int count, bool isFound) => Assert.Equal(
        isFound ? [firstSharp] : [],
        Find(i => (i >= firstSoft && i < firstSharp ? new Offsets(Warmth: -0.2f, Sharpness: -0.2f) : new()) with { Day = DateTime.UnixEpoch.AddDays(i / framesADay) }, count: count)
            .Select(change => change.Index));

    [Fact]
    public void AFewFramesOrNoneShowNoChange() =>
        Assert.All(Enumerable.Range(0, 10), count => Assert.Empty(Find(i => new(Width: 640 + (i / 5)), count: count)));

    private static List<CameraChange> Find(Func<int, Offsets> story, int seed = 1, int count = 140)
    {
        var random = new Random(seed);
        float Scatter(float most) => most * ((2 * random.NextSingle()) - 1);
        return CameraChanges.Find([.. Enumerable.Range(0, count).Select(story).Select(frame =>
        {
            float level = frame.Brightness - 2 + Scatter(0.2f), warmth = frame.Warmth + Scatter(0.04f);
            return new CameraSample(
                frame.Width, frame.Width * 9 / 16, frame.Encoder, new(level + (warmth / 2), level, level - (warmth / 2)),
                0.5f * MathF.Exp(frame.Sharpness + Scatter(0.03f)), MathF.Exp(frame.Noise + Scatter(0.1f)), frame.Day);
        })]);
    }

    /// <summary>How a frame differs from the usual one, in log units.</summary>
    private sealed record Offsets(int Width = 640, long Encoder = 1, float Brightness = 0, float Warmth = 0, float Sharpness = 0, float Noise = 0, DateTime? Day = null);
}

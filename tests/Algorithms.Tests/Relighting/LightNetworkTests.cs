namespace Evenlight.Algorithms.Tests;

public class LightNetworkTests
{
    [Fact]
    public void The_network_answers_as_it_did_in_the_trainer()
    {
        using var reader = new BinaryReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Fixtures", "light-network-witness.bin")));
        using var workspace = new Workspace();
        (int width, int height, float exposure) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadSingle());
        Plane Read(int axis = 0) => Plane.From(width, height, (_, _) => (float)reader.ReadHalf());
        (Opponent frame, Opponent reflectance, Plane turnover, Opponent light, Plane trust) =
            (Opponent.From(Read), Opponent.From(Read), Read(), Opponent.From(Read), Read());

        Verdict verdict = LightNetwork.Trained.Judge(frame, new(reflectance, new(width, height), turnover), exposure, workspace);
        Opponent found = verdict.Light(frame, reflectance, workspace);

        static float Apart(Plane first, Plane second) => first.Combine(second, (a, b) => MathF.Abs(a - b)).Pixels.ToArray().Max();
        Assert.InRange(Apart(trust, verdict.Trust), 0, 0.005);
        Assert.All(Enumerable.Range(0, 3), axis => Assert.InRange(Apart(light[axis], found[axis]), 0, 0.005));
        Assert.InRange(trust.ShareAbove(0.5f), 0.3, 0.97);
    }

    [Theory]
    [InlineData(1, 1, 3, (int)Activation.None)]
    [InlineData(5, 3, 1, (int)Activation.Rectify)]
    [InlineData(47, 9, 3, (int)Activation.Rectify)]
    [InlineData(101, 2, 3, (int)Activation.RectifyAndAdd)]
    public void A_convolution_equals_its_plain_sum(int width, int height, int side, int activation)
    {
        const int Channels = 8;
        var random = new Random(width);
        float[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        (float[] kernels, float[] biases) = (Numbers(Channels * Channels * side * side), Numbers(Channels));
        using FeatureMaps source = Random(Channels, width, height);

        using FeatureMaps target = new Convolution(Channels, side, kernels, biases).Apply(source, (Activation)activation);

        float Input(int channel, int x, int y) => x >= 0 && y >= 0 && x < width && y < height ? source.Row(channel, y)[x] : 0;
        ForEach(target, (output, x, y) =>
        {
            float sum = biases[output] + Enumerable.Range(0, Channels * side * side).Sum(tap =>
                kernels[(output * Channels * side * side) + tap] * Input(tap / side / side, x + (tap % side) - (side / 2), y + (tap / side % side) - (side / 2)));
            return (Activation)activation switch
            {
                Activation.None => sum,
                Activation.Rectify => MathF.Max(sum, 0),
                _ => MathF.Max(sum, 0) + Input(output, x, y),
            };
        });
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(18, 4)]
    [InlineData(35, 7)]
    public void Odd_sizes_are_halved_and_doubled_by_repeating_the_edge(int width, int height)
    {
        using FeatureMaps source = Random(2, width, height), sum = Random(2, width, height), half = source.Halved();
        float At(int channel, int x, int y) => source.Row(channel, Math.Min(y, height - 1))[Math.Min(x, width - 1)];
        ForEach(half, (c, x, y) => (At(c, 2 * x, 2 * y) + At(c, (2 * x) + 1, 2 * y) + At(c, 2 * x, (2 * y) + 1) + At(c, (2 * x) + 1, (2 * y) + 1)) / 4);

        sum.AddDoubled(half);
        ForEach(sum, (c, x, y) => At(c, x, y) + half.Row(c, y / 2)[x / 2]);

        using var blocks = new FeatureMaps(4, half.Width, half.Height);
        Plane plane = Plane.From(width, height, (x, y) => At(0, x, y)), again = new(width, height);
        blocks.PutBlocks(0, plane);
        blocks.TakeBlocks(0, again);
        ForEach(blocks, (corner, x, y) => At(0, (2 * x) + (corner % 2), (2 * y) + (corner / 2)));
        Assert.Equal(plane.Pixels.ToArray(), again.Pixels.ToArray());
    }

    private static FeatureMaps Random(int channels, int width, int height)
    {
        var maps = new FeatureMaps(channels, width, height);
        var random = new Random(height);
        Array.Fill(maps.Data, float.NaN);
        for (int channel = 0; channel < channels; channel++)
        {
            maps.Put(channel, Plane.From(width, height, (_, _) => random.NextSingle() - 0.5f));
        }

        return maps.Frame();
    }

    private static void ForEach(FeatureMaps maps, Func<int, int, int, float> expected)
    {
        for (int i = 0; i < maps.Channels * maps.Width * maps.Height; i++)
        {
            (int channel, int x, int y) = (i / maps.Width / maps.Height, i % maps.Width, i / maps.Width % maps.Height);
            Assert.Equal(expected(channel, x, y), maps.Row(channel, y)[x], 1e-5f);
        }
    }
}

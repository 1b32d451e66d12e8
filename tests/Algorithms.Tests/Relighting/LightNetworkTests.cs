using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests;

public class LightNetworkTests
{
    private const int Fraction = 10;

    [Fact]
    public void The_network_answers_as_it_did_in_the_trainer()
    {
        using var reader = new BinaryReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Fixtures", "light-network-witness.bin")));
        using var workspace = new Workspace();
        (int width, int height, float exposure) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadSingle());
        Plane Read(int axis = 0) => Plane.From(width, height, (_, _) => (float)reader.ReadHalf());
        (Opponent frame, Opponent reflectance, Plane turnover, Opponent light, Plane trust) =
            (Opponent.From(Read), Opponent.From(Read), Read(), Opponent.From(Read), Read());

        Verdict verdict = new LightNetwork(NetworkWeights.Relighting).Judge(frame, new(reflectance, new(width, height), turnover), exposure, workspace);
        Opponent found = verdict.Light(frame, reflectance, workspace);

        static float Apart(Plane first, Plane second) => first.Combine(second, (a, b) => MathF.Abs(a - b)).Pixels.ToArray().Max();
        Assert.InRange(Apart(trust, verdict.Trust), 0, 0.04);
        Assert.All(Enumerable.Range(0, 3), axis => Assert.InRange(Apart(light[axis], found[axis]), 0, 0.04));
        Assert.InRange(trust.ShareAbove(0.5f), 0.3, 0.97);
    }

    [Theory]
    [InlineData(1, 1, 3, (int)Activation.None)]
    [InlineData(16, 5, 3, (int)Activation.None)]
    [InlineData(31, 6, 3, (int)Activation.None, 24)]
    [InlineData(33, 7, 3, (int)Activation.Rectify, 60)]
    [InlineData(5, 3, 1, (int)Activation.Rectify)]
    [InlineData(47, 9, 3, (int)Activation.Rectify)]
    [InlineData(101, 2, 3, (int)Activation.RectifyAndAdd)]
    public void A_convolution_equals_its_plain_sum(int width, int height, int side, int activation, float range = 1)
    {
        const int Channels = 8;
        var random = new Random(width);

        // Weights that the fixed point holds exactly. Inputs of a wide range would overflow the sums of four, had they not lost bits.
        float[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => MathF.Round((random.NextSingle() - 0.5f) / range * 1024) / 1024)];
        (float[] kernels, float[] biases) = (Numbers(Channels * Channels * side * side), Numbers(Channels));
        using FeatureMaps source = Random(Channels, width, height, range);

        using FeatureMaps target = new Convolution(Channels, side, kernels, biases).Apply(source, (Activation)activation);

        Plane[] inputs = Planes(source);
        float Input(int channel, int x, int y) => x >= 0 && y >= 0 && x < width && y < height ? inputs[channel][x, y] : 0;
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
        using FeatureMaps source = Random(2, width, height), half = source.Halved(), sum = source.PlusDoubled(half);
        (Plane[] inputs, Plane[] means) = (Planes(source), Planes(half));
        float At(int channel, int x, int y) => inputs[channel][Math.Min(x, width - 1), Math.Min(y, height - 1)];
        ForEach(half, (c, x, y) => (At(c, 2 * x, 2 * y) + At(c, (2 * x) + 1, 2 * y) + At(c, 2 * x, (2 * y) + 1) + At(c, (2 * x) + 1, (2 * y) + 1)) / 4);

        ForEach(sum, (c, x, y) => At(c, x, y) + means[c][x / 2, y / 2]);

        using var blocks = new FeatureMaps(4, half.Width, half.Height, Fraction);
        Plane plane = Plane.From(width, height, (x, y) => At(0, x, y)), again = new(width, height);
        blocks.PutBlocks(0, plane);
        blocks.TakeBlocks(0, again);
        ForEach(blocks, (corner, x, y) => At(0, (2 * x) + (corner % 2), (2 * y) + (corner / 2)));
        Assert.Equal(plane.Pixels.ToArray(), again.Pixels.ToArray());
    }

    private static FeatureMaps Random(int channels, int width, int height, float range = 1)
    {
        var maps = new FeatureMaps(channels, width, height, Fraction);
        var random = new Random(height);
        Array.Fill(maps.Data, 0x7ABC7ABC);
        for (int channel = 0; channel < channels; channel++)
        {
            maps.Put(channel, Plane.From(width, height, (_, _) => range * (random.NextSingle() - 0.5f)));
        }

        return maps.Frame();
    }

    private static Plane[] Planes(FeatureMaps maps) => [.. Enumerable.Range(0, 2 * maps.Pairs).Select(channel => maps.Take(channel, new Workspace()))];

    private static void ForEach(FeatureMaps maps, Func<int, int, int, float> expected)
    {
        foreach ((int channel, Plane plane) in Planes(maps).Index())
        {
            Assert.All(Enumerable.Range(0, plane.Area), i => Assert.Equal(expected(channel, i % plane.Width, i / plane.Width), plane.Data[i], 1.5f / (1 << Fraction)));
        }
    }
}

using System.Numerics;

namespace Evenlight.Algorithms.Numerics;

/// <summary>Seeded choices for building a scene.</summary>
internal sealed class Dice(int seed)
{
    // Scrambled, since neighbouring seeds start System.Random on related sequences.
    private readonly Random random = new((int)(new ValueNoise(seed).Cell(1, 2) * (1 << 30)));

    public float Between(float low, float high) => float.Lerp(low, high, random.NextSingle());

    public bool Chance(float probability) => random.NextSingle() < probability;

    public T Pick<T>(params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    public int NextSeed() => random.Next();

    public Vector3 Direction()
    {
        float height = Between(-1, 1), turn = Between(0, MathF.Tau), radius = MathF.Sqrt(1 - (height * height));
        return new(radius * MathF.Cos(turn), radius * MathF.Sin(turn), height);
    }
}

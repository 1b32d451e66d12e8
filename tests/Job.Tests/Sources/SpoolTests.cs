using CsCheck;
using Evenlight.Imaging;

namespace Evenlight.Job.Tests;

public class SpoolTests
{
    private const int Capacity = 1000;

    [Fact]
    public void It_gives_back_what_was_kept_or_nothing_and_holds_the_newest_within_its_capacity() => Gen.Int[0, Capacity / 4].Array[1, 60].Sample(
        sizes =>
        {
            using var spool = new Spool(Capacity);
            byte[][] files = [.. sizes.Select((size, i) => Enumerable.Repeat((byte)i, size).ToArray())];
            for (int i = 0; i < files.Length; i++)
            {
                spool.Keep($"{i}", files[i]);
            }

            byte[]?[] found = [.. files.Select((_, i) => spool.Find($"{i}"))];
            Assert.InRange(found.Sum(file => file?.Length ?? 0), 0, Capacity);
            Assert.All(found, (file, i) => Assert.Equal(file is null && sizes[i..].Sum() > Capacity * 3 / 4 ? null : files[i], file));
        },
        seed: "000022000022",
        threads: 1);
}

using System.Numerics;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Algorithms.Survey;

namespace Evenlight.Algorithms.Tests;

public class ReconstructionTests
{
    private const int Width = 150, Height = 90, Frames = 11;
    private static readonly LinearImage Truth = LinearImage.From(c =>
        Plane.From(Width, Height, (x, y) => 0.2f + (0.03f * c) + (0.08f * MathF.Sin(x / 3f) * MathF.Cos(y / (4f + c))) + (x / 30 % 2 * 0.1f)));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Moving_shadows_and_flicker_leave_the_reflectance(bool anchored) =>
        Assert.InRange(RenderedDay.Error(Solve(anchored, (n, x, _) => Math.Abs(x - (13 * n)) < 15), Truth, _ => true), 0, 0.7);

    [Fact]
    public void The_anchor_removes_a_shadow_that_stays_for_most_frames()
    {
        static bool Lingering(int n, int x, int y) => n > 2 && x is > 40 and < 70 && y is > 30 and < 50;
        static bool Under(int i) => Lingering(Frames, i % Width, i / Width);

        Assert.InRange(RenderedDay.Error(Solve(anchored: false, Lingering), Truth, Under), 15, 100);
        Assert.InRange(RenderedDay.Error(Solve(anchored: true, Lingering), Truth, Under), 0, 1);
    }

    [Fact]
    public void The_reflectance_has_the_level_asked_for()
    {
        LinearImage result = Solve(anchored: true, (_, _, _) => false);
        Assert.Equal(-1.6, result.Green.Pixels.ToArray().Average(value => Math.Log(value + FrameLevel.Floor)), 0.005);
    }

    [Fact]
    public void Spilling_and_threads_change_nothing()
    {
        using var spill = new ArraySpill();
        static bool Shadow(int n, int x, int y) => (x + y + (9 * n)) % 60 < 20;

        LinearImage spilled = Solve(true, Shadow, spill, Cores.All);

        Assert.Equal(Solve(true, Shadow).Blue.Pixels.ToArray(), spilled.Blue.Pixels.ToArray());
        Assert.Equal(3 * Frames * Width * Height, spill.Bytes.Count(code => code > 0));
    }

    private static LinearImage Solve(bool anchored, Func<int, int, int, bool> inShadow, ISpill? spill = null, Cores? cores = null)
    {
        using var sample = new FrameSample(Frames, Width, Height, Overlay.None, spill);
        for (int n = 0; n < Frames; n++)
        {
            // The camera steps sideways, so that some frames miss the left border.
            int shift = n % 3 * 4;
            using var raster = Raster.From(LinearImage.From(c => Plane.From(Width, Height, (x, y) =>
                Truth[c][Math.Min(x + shift, Width - 1), y] * (0.7f + (0.07f * n)) * (inShadow(n, x + shift, y) ? 0.2f + (0.05f * c) : 1))));
            sample.Put(n, raster, Homography.Translation(shift, 0));
        }

        var rgb = new ushort[3 * Width * Height];
        cores ??= Cores.One;
        ScreenedSample screened = ScreenedSample.Of(sample.Cells, findsChange: anchored, cores);
        Reconstruction.Solve(sample, screened, anchored ? LightAnchor.Of(screened, cores) : null, new Vector3(-1.6f), rgb, cores);
        return LinearImage.From(c => Plane.From(Width, Height, (x, y) => Srgb.Decode(rgb[(3 * ((y * Width) + x)) + c] / 65535f)));
    }

    private sealed class ArraySpill : ISpill
    {
        public byte[] Bytes { get; } = new byte[3 * Frames * Width * Height];

        public void Write(long position, ReadOnlySpan<byte> bytes) => bytes.CopyTo(Bytes.AsSpan((int)position));

        public void Read(long position, Span<byte> target) => Bytes.AsSpan((int)position, target.Length).CopyTo(target);

        public void Dispose()
        {
        }
    }
}

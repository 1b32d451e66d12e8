using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Tests.Colour;

public class WeissTests
{
    private const int Width = 120, Height = 90;
    private static readonly LinearImage Surfaces = Planted.Mondrian(Width, Height, 17, seed: 4);

    [Theory]
    [InlineData(WeissMethod.Weiss)]
    [InlineData(WeissMethod.Anchored)]
    [InlineData(WeissMethod.WeissRetinex)]
    public void AMovingShadowAndChangingExposureDisappear(WeissMethod method)
    {
        IEnumerable<LinearImage> frames = Enumerable.Range(0, 7).Select(n => Surfaces.Repainted(i =>
            Surfaces.At(i) * (0.5f + (0.07f * n))
                * (Math.Abs((i % Width) - (i / Width / 4) - (16 * n)) < 7 ? new(0.2f, 0.25f, 0.35f) : Vector3.One)));

        Assert.InRange(Error(Weiss.Reflectance(frames, method: method), Surfaces), 0, 0.03);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void RetinexRemovesShadingThatAllLampsShareAndKeepsGreyPrint(int hasPrint)
    {
        // Ripples, lit by lamps that all stand to one side.
        LinearImage truth = Surfaces.Repainted(i => hasPrint == 1 ? new(i / Width % 12 < 3 ? 0.15f : 0.6f) : Surfaces.At(i));
        LinearImage[] frames = [.. Enumerable.Range(0, 9).Select(n => truth.Repainted(i =>
            truth.At(i) * MathF.Cos((0.1f * (n + 1)) + (0.4f * MathF.Sin(i % Width / 9f)))).Noisy(_ => 0.002f))];

        Assert.InRange(Error(Weiss.Reflectance(frames, method: WeissMethod.WeissRetinex), truth), 0, 0.5 * Error(Weiss.Reflectance(frames), truth));
    }

    [Fact]
    public void WhatLiesOutsideTheMaskHasNoEffect()
    {
        var mask = Plane.From(Width, Height, (x, y) => x + y < 120 ? 1 : 0);
        LinearImage masked = Surfaces.Repainted(i => Surfaces.At(i) * mask.Data[i]);
        LinearImage cluttered = Surfaces.Repainted(i => mask.Data[i] > 0 ? Surfaces.At(i) : new(i % 2));

        LinearImage reflectance = Weiss.Reflectance([cluttered, cluttered, cluttered], mask);

        Assert.Equal(Weiss.Reflectance([masked, masked, masked], mask).ToVectors(), reflectance.ToVectors());
        Assert.Equal(Vector3.Zero, reflectance.At((Width * Height) - 1));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 20)]
    [InlineData(31, 7)]
    public void OneImageOfAnySizeIsItsOwnReflectance(int width, int height)
    {
        LinearImage image = Planted.Mondrian(width, height, 2, seed: 1);

        Assert.InRange(Lab.MeanError(Weiss.Reflectance([image]), image), 0, 0.1);
        Assert.All(Enum.GetValues<WeissMethod>(), method =>
            Assert.All(Weiss.Reflectance([image], method: method).ToVectors(), pixel => Assert.True(float.IsFinite(Vector3.Sum(pixel)))));
    }

    [Fact]
    public void RefusesNoImagesMixedSizesAndAnEmptyMask()
    {
        Assert.Throws<ArgumentException>(() => Weiss.Reflectance([]));
        Assert.Throws<ArgumentException>(() => Weiss.Reflectance([Surfaces, new(3, 3)]));
        Assert.Throws<ArgumentException>(() => Weiss.Reflectance([Surfaces], new(Width, Height)));
    }

    /// <summary>The mean absolute log ratio, after the best gain for each channel.</summary>
    private static float Error(LinearImage estimate, LinearImage truth)
    {
        Vector3[] ratios = [.. estimate.ToVectors().Zip(truth.ToVectors(), (a, b) => Vector3.Log(a / b))];
        Vector3 gain = ratios.Mean();
        return ratios.Average(ratio => Vector3.Abs(ratio - gain).Mean());
    }
}

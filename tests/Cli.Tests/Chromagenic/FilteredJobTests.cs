using System.Numerics;
using CsvHelper;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.SingleFrame;
using Evenlight.Imaging;
using Evenlight.Rendering;
using Plane = Evenlight.Algorithms.Plane;

namespace Evenlight.Cli.Tests;

public class FilteredJobTests
{
    private const int Frames = 12, Unpaired = 3, Damaged = 7;

    [Fact]
    public async Task Paired_frames_are_relit_by_the_filter_and_the_others_by_the_reflectance()
    {
        using var folder = new TempFolder();
        SpectralPairs rig = SpectralPairs.Strong;
        var story = new ArchiveOptions { Frames = Frames, OvercastShare = 0, Shake = 0, Flicker = 0.05f };
        var scene = new Scene(story.Scene);
        RenderedFrame[] truths = [.. story.Shots().Select(shot => scene.Render(shot))];
        for (int i = 0; i < Frames; i++)
        {
            Shot shot = truths[i].Shot;
            ImageFile.Write(folder[$"plain/{shot.Time:yyyyMMdd-HHmmss}.png"], rig.Outdoors(truths[i]).Plain);
            string twin = folder[$"filtered/{shot.Time.AddSeconds(i == Unpaired ? 600 : 4):yyyyMMdd-HHmmss}.png"];
            ImageFile.Write(twin, rig.Outdoors(scene.Render(shot with { FrameToHome = Homography.Translation(2.4, -1.3) })).Filtered);
            if (i == Damaged)
            {
                File.WriteAllBytes(twin, File.ReadAllBytes(twin)[..999]);
            }
        }

        File.WriteAllBytes(folder["model.json"], rig.Train().ToJson());
        await Tool.SucceedAsync("run", folder["plain"], "--filtered", folder["filtered"], "--model", folder["model.json"], "--out", folder["out"]);

        using var table = CsvReader.FromFile(folder["out/frames.csv"]);
        int byFilter = 0;
        foreach ((int index, RenderedFrame truth) in truths.Index())
        {
            Assert.True(table.Read());
            Assert.Equal("ok", table.GetString("status"));
            if (index is Unpaired or Damaged)
            {
                Assert.Equal("reflectance", table.GetString("detection"));
            }
            else if (table.GetString("detection") == "chromagenic")
            {
                byFilter++;
                Plane mask = ImageFile.ReadMask(folder[$"out/{table.GetString("mask")}"]);
                Assert.InRange(
                    Enumerable.Range(0, mask.Area).Average(i => mask.Data[i] > 0.5f == truth.ShadowMask.Data[i] > 0.5f ? 1.0 : 0), 0.9, 1);
                LinearImage clean = ImageFile.Read(folder[$"out/{table.GetString("clean")}"]).Image;
                LinearImage reflectance = ImageFile.Read(folder[$"out/{table.GetString("reflectance")}"]).Image;

                // A clean frame is brighter than the reflectance, so both pictures are first brought to its level.
                double Error(LinearImage image) => Lab.MeanError(LinearImage.From(c =>
                {
                    float gain = Quantile.Median(reflectance[c].Combine(image[c], (usual, own) => usual / (own + 1e-4f)).Pixels);
                    return image[c].Map(own => gain * own);
                }), reflectance);
                Assert.InRange(Error(clean), 0, 0.7 * Error(rig.Outdoors(truth).Plain));
            }
        }

        Assert.InRange(byFilter, 3, Frames - 2);
    }

    [Theory]
    [InlineData(2)] // Too few for a reflectance.
    [InlineData(10)]
    public async Task A_shadow_that_never_moves_is_removed(int frames)
    {
        using var folder = new TempFolder();
        SpectralPairs rig = SpectralPairs.Weak;
        Spectrum[] surfaces = ComputedSpectra.Surfaces(108, 4);
        static int Disc(int x, int y) => Vector2.Distance(new(x, y), new(150, 105)) < 70 ? 1 : 0;

        for (int i = 0; i < frames; i++)
        {
            float exposure = 1 + (0.01f * i);
            (LinearImage plain, LinearImage filtered) = rig.Mondrian(
                surfaces, 12, 24, [rig.Light(3500, 0.6 * exposure), rig.Light(12000, 0.2 * exposure)], Disc);
            ImageFile.Write(folder[$"plain/20240910-{7 + i:00}0000.png"], plain);
            ImageFile.Write(folder[$"filtered/20240910-{7 + i:00}0002.png"], filtered);
        }

        await Tool.SucceedAsync("run", folder["plain"], "--filtered", folder["filtered"], "--out", folder["out"]);

        using var table = CsvReader.FromFile(folder["out/frames.csv"]);
        LinearImage truth = rig.Mondrian(surfaces, 12, 24, [rig.Light(3500, 0.6)]).Plain;
        double Error(string path) => Lab.MeanError(ImageFile.Read(folder[path]).Image, truth);

        for (int i = 0; i < frames; i++)
        {
            Assert.True(table.Read());
            Assert.Equal("chromagenic", table.GetString("detection"));
            Assert.InRange(Error($"out/{table.GetString("clean")}"), 0, Error($"plain/{table.GetString("source")}") / 2);
        }
    }
}

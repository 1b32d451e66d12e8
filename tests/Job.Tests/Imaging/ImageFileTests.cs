using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using SixLabors.ImageSharp.PixelFormats;

namespace Evenlight.Job.Tests;

public sealed class ImageFileTests : IDisposable
{
    private static readonly LinearImage Ramps = LinearImage.From(c => Plane.From(40, 30, (x, y) => 0.1f + (x * c / 170f) + (y / 97f)));

    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("a.png", 16, true, 16, 1e-5)]
    [InlineData("a.TIF", 16, false, 16, 2e-5)]
    [InlineData("a.ppm", 16, false, 16, 2e-5)]
    [InlineData("new/folder/a.png", 8, false, 8, 0.005)]
    [InlineData("a.ppm", 8, true, 8, 0.002)]
    [InlineData("a.webp", 16, false, 8, 0.005)]
    [InlineData("a[1].jpg", 16, false, 8, 0.03)]
    public void A_written_picture_is_read_back(string name, int depth, bool linear, int depthStored, double tolerance)
    {
        ImageFile.Write(folder[name], Ramps, depth, linear);
        Picture picture = ImageFile.Read(folder[name], linear);
        Assert.Equal((depthStored, false), (picture.BitDepth, picture.IsGrey));
        Assert.InRange(LargestError(picture.Image), 0, tolerance);
        Assert.Single(Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_mask_has_no_curve_and_is_clipped()
    {
        ImageFile.WriteMask(folder["m.png"], Plane.From(4, 1, (x, _) => ((float[])[-1, 0.2f, 7, float.NaN])[x]));
        Assert.Equal([0, 0.2f, 1, 0], ImageFile.ReadMask(folder["m.png"]).Pixels.ToArray());
        Assert.True(ImageFile.Read(folder["m.png"]).IsGrey);
    }

    [Fact]
    public void A_mask_painted_in_red_on_a_transparent_layer_is_a_mask()
    {
        File.WriteAllBytes(folder["m.png"], Vips.FromSamples<byte>([255, 0, 0, 255, 255, 255, 255, 0], 2, 1, 4).PngsaveBuffer());
        Assert.Equal([1f, 0], ImageFile.ReadMask(folder["m.png"]).Pixels.ToArray());
    }

    [Fact]
    public void Every_fault_is_one_sentence_that_names_the_file()
    {
        File.WriteAllText(folder["page.jpg"], "<html>");
        Directory.CreateDirectory(folder["folder.png"]);
        string Message(Action action) => Assert.Throws<InputException>(action).Message.Replace(folder.Root + Path.DirectorySeparatorChar, "");

        Assert.Equal("Cannot read gone.png: there is no such file.", Message(() => ImageFile.Read(folder["gone.png"])));
        Assert.StartsWith("Cannot read page.jpg: the file is a web page", Message(() => ImageFile.Read(folder["page.jpg"])));
        Assert.Equal("Cannot write folder.png: it is a folder.", Message(() => ImageFile.Write(folder["folder.png"], Ramps)));
        Assert.StartsWith("Cannot write a.doc: the name must end in", Message(() => ImageFile.Write(folder["a.doc"], Ramps)));
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void ImageSharp_gets_encoded_values_and_gives_them_back()
    {
        using SixLabors.ImageSharp.Image<Rgba64> image = Ramps.ToImageSharp<Rgba64>();
        Assert.Equal(65535 * Srgb.Encode(Ramps.Green[7, 9]), image[7, 9].G, tolerance: 1f);
        Assert.InRange(LargestError(image.ToLinearImage()), 0, 5e-5);
    }

    public void Dispose() => folder.Dispose();

    private static float LargestError(LinearImage image) =>
        Enumerable.Range(0, 3 * Ramps.Red.Area).Max(i => Math.Abs(image[i % 3].Data[i / 3] - Ramps[i % 3].Data[i / 3]));
}

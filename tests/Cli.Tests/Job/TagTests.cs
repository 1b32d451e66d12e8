using System.Diagnostics;
using System.Text;
using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

/// <summary>The products' metadata, as ExifTool reads and validates it.</summary>
public class TagTests
{
    private const string Schema = "xmlns:P='http://ns.google.com/photos/1.0/panorama/'";

    [SkippableTheory]
    [InlineData("jpeg", $"<rdf:Description {Schema} P:ProjectionType='equirectangular' P:FullPanoWidthPixels='320' P:PoseHeadingDegrees='7'/>")]
    [InlineData("png", $"<rdf:Description {Schema}><P:FullPanoWidthPixels>320</P:FullPanoWidthPixels>\n<P:ProjectionType> equirectangular</P:ProjectionType></rdf:Description>")]
    public async Task Products_keep_a_panoramas_projection_and_have_every_tag_that_is_required(string format, string description)
    {
        string exiftool = RequiredProgram.Find("exiftool");
        using var temp = new TempFolder();
        byte[] xmp = Encoding.UTF8.GetBytes($"http://ns.adobe.com/xap/1.0/\0<x:xmpmeta><rdf:RDF>{description}</rdf:RDF></x:xmpmeta>");
        foreach (RenderedFile file in PatternedArchive.Write(temp["archive"], frames: 5, knockAt: 5, knock: 0))
        {
            string path = temp[$"archive/{file.Source}"];
            File.WriteAllBytes(path, [0xFF, 0xD8, 0xFF, 0xE1, (byte)((xmp.Length + 2) >> 8), (byte)(xmp.Length + 2), .. xmp, .. File.ReadAllBytes(path)[2..]]);
        }

        await Tool.SucceedAsync("run", temp["archive"], "--out", temp["out"], "--format", format, "--time-zone", "Europe/Rome");

        var results = new OutputFiles(temp["out"]);
        string[] pictures = [results[results.Rows[^1]["clean"]], results[results.Rows[^1]["mask"]], results["latest.jpg"]];
        using var reader = Process.Start(new ProcessStartInfo(
            exiftool, ["-T", "-validate", "-warning", "-ProjectionType", "-FullPanoWidthPixels", "-PoseHeadingDegrees", "-OffsetTimeOriginal", .. pictures])
        {
            RedirectStandardOutput = true,
        })!;
        Assert.Equal(Enumerable.Repeat("OK\t-\tequirectangular\t320\t-\t+02:00", 3), (await reader.StandardOutput.ReadToEndAsync()).Trim().Split(Environment.NewLine));
    }
}

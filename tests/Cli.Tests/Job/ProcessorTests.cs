using System.Runtime.Intrinsics.X86;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Rendering;

namespace Evenlight.Cli.Tests;

public class ProcessorTests
{
    /// <summary>The mean CIE76 error between clean frames that the docs promise; about half of a just noticeable difference.</summary>
    private const double Tolerance = 1;

    /// <summary>Without AVX2, vectors have four lanes, as on Arm, and no multiplication is fused.</summary>
    [SkippableFact]
    public async Task Results_agree_with_AVX2_turned_off()
    {
        Skip.IfNot(Avx2.IsSupported);
        using var temp = new TempFolder();
        RenderedArchive.Write(temp["archive"], new() { Frames = 12 });
        await Tool.SucceedAsync("run", temp["archive"], "--out", temp["wide"]);
        using var tool = new Tool(["run", temp["archive"], "--out", temp["narrow"]], new Dictionary<string, string> { ["DOTNET_EnableAVX2"] = "0" });
        Assert.Equal(0, (await tool.WaitAsync()).ExitCode);

        OutputFiles wide = new(temp["wide"]), narrow = new(temp["narrow"]);
        Assert.Equal(wide.Pictures, narrow.Pictures);
        Assert.Equal(12, wide.Rows.Count(row => row["status"] == "ok"));
        Assert.All(wide.Rows, row =>
            Assert.InRange(Lab.MeanError(ImageFile.Read(wide[row["clean"]]).Image, ImageFile.Read(narrow[row["clean"]]).Image), 0, Tolerance));
    }
}

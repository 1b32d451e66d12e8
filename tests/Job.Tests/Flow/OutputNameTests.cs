using System.Text;
using System.Text.RegularExpressions;
using Evenlight.Seed;

namespace Evenlight.Job.Tests;

public partial class OutputNameTests
{
    [Fact]
    public void Names_differ_on_any_disk_and_are_legal_on_all()
    {
        string[] sources =
        [
            "a.jpg", "a.png", "A.jpg", "x/a.jpg", "y/a.jpg", "x_a.jpg", "CON.jpg", "nul", "2020-11-24 23:16:26.jpeg", "what?<*>|\"\\.jpg",
            "dots... .jpg", ".jpg", "-rf.jpg", "line\nbreak.jpg", "../up.jpg",
            $"{new string('湖', 300)}.jpg", $"{string.Concat(Enumerable.Repeat("📷", 99))}x.jpg",
        ];

        string[] paths = [.. sources.SelectMany((source, id) => OutputNames.OfFrame(id, source, null, 1).All())];

        Assert.Equal(paths.Length, paths.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Expect.All(paths, path => Assert.Matches(SafePath(), path));
        Assert.All(paths, path => Assert.InRange(Encoding.UTF8.GetByteCount(Path.GetFileName(path)), 1, 255));
    }

    [Fact]
    public void A_name_shows_its_source_and_no_folder_grows_without_bound()
    {
        var time = new DateTime(2013, 11, 7);

        Assert.Equal("clean/view-2/2013-11_0000/0000012_2013_11_07_Süd.jpg", OutputNames.OfFrame(12, "2013/11/07/Süd.png", time, 2).Clean);
        Assert.Equal(1000, Enumerable.Range(1, 5000)
            .CountBy(id => Path.GetDirectoryName(OutputNames.OfFrame(id, "a.jpg", time, 1).Mask)!).Max(folder => folder.Value));
    }

    [GeneratedRegex(@"\A[a-z]+/view-1/undated_0000/\d{7}_[\w-]*\.(jpg|png)\z")]
    private static partial Regex SafePath();
}

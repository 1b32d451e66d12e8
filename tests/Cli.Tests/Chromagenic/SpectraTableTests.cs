using System.Text;
using Evenlight.Algorithms;

namespace Evenlight.Cli.Tests;

public class SpectraTableTests
{
    private const string Plain = "nm,a\n400,0.5\n475,0.25\n550,1234.5\n625,1\n700,0.75\n";

    [Fact]
    public void A_filters_densities_are_turned_into_transmittances()
    {
        byte[] table = Encoding.UTF8.GetBytes("nm,Optical density\n400,1\n475,1\n550,1\n625,1\n700,1\n");

        Assert.Equal(0.1, SpectraTable.Parse(table, "t.csv", isFilter: true)[0].Peak(), 1e-9);
        Assert.Equal(1, SpectraTable.Parse(table, "t.csv")[0].Peak(), 1e-9);
    }

    [Theory]
    [InlineData("400,0.5\n475,0.25\n550,1234.5\n625,1\n700,0.75")]
    [InlineData("sep=;\r\nMessung vom 3.4.\r\n\r\nWellenlänge;a;\r\n400;0,5;\r\n475;0,25;\r\n550;1.234,5;\r\n;;\r\n625;1;\r\n700;0,75;\r\n")]
    [InlineData("# meter 7\n  400.0   5e-1\n  475.0   2.5E-01\n  550.0   1234.5\n  625.0\t1\n  700.0   .75\nend of data\n")]
    [InlineData("nm\ta\tremark\r700 nm\t75%\r625 nm\t100 %\tdoubtful\r550 nm\t1 234.5\r475 nm\t25%\r400 nm\t50%\r")]
    [InlineData("µm,a\n0.4,0.5\n0.45,NA\n0.475,0.25\n0.55,\"1,234.5\"\n0.6,\n0.625,1\n0.7,0.75\n0.7,0.75\n")]
    [InlineData(",nm,a\n0,400,0.5\n1,475,0.25\n2,550,1234.5\n3,625,1\n4,700,0.75\n")]
    [InlineData("a,Wavelength (nm)\n0.5,400\n0.25,475\n1234.5,550\n1,625\n0.75,700\n")]
    [InlineData("name,400,475,550,625,700\na,0.5,0.25,1234.5,1,0.75\n")]
    [InlineData("name,nm400,nm475,nm550,nm625,nm700\na,0.5,0.25,1234.5,1,0.75\n")]
    [InlineData("a,b\n0.31,0.2\n0.472,0.3\n0.553,0.4\n0.614,0.5\n0.722,0.6\n", "no table of spectra")]
    [InlineData("a,b\n451,1\n303,2\n707,3\n524,4\n612,5\n386,6\n", "no table of spectra")]
    [InlineData("nm,a\n400,0,5\n475,0,25\n550,1234,5\n625,1\n700,0,75\n", "Line 2 of t.csv has more values")]
    [InlineData(Plain + "750,\"0,5\"\n", "mixes decimal marks")]
    [InlineData(Plain + "750,o.5\n", "Line 7 of t.csv has 'o.5'")]
    [InlineData(Plain + "72O,1\n750,1\n", "Line 7 of t.csv has '72O'")]
    [InlineData(Plain + "550,2\n", "second value for 550 nm")]
    [InlineData("a,b\n1,2\n2,3\n3,4\n4,5\n5,6\n", "no table of spectra")]
    [InlineData("", "no table of spectra")]
    public void A_table_is_read_right_or_refused_with_the_cause(string text, string? refusal = null)
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1];
        foreach (byte[] file in encodings.SelectMany(
            encoding => new[] { encoding.GetBytes(text), [.. encoding.Preamble, .. encoding.GetBytes(text)] }))
        {
            if (refusal is not null)
            {
                Assert.Contains(refusal, Assert.Throws<InputException>(() => SpectraTable.Parse(file, "t.csv")).Message);
                continue;
            }

            var expected = Spectrum.FromSamples([400, 475, 550, 625, 700], [0.5, 0.25, 1234.5, 1, 0.75]);
            Spectrum read = Assert.Single(SpectraTable.Parse(file, "t.csv"));
            Assert.All(
                Enumerable.Range(0, 201).Select(bin => Spectrum.Of(nanometres => nanometres == 380 + (2 * bin) ? 1 : 0)),
                line => Assert.Equal(expected.Dot(line), read.Dot(line), 1e-8));
        }
    }
}

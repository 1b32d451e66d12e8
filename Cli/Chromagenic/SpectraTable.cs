using System.Globalization;
using System.Text.RegularExpressions;
using Evenlight.Algorithms;
using Evenlight.Imaging;

namespace Evenlight.Cli;

/// <summary>Reads spectra from a table with a column of wavelengths (the first, unless a heading names another), or else a row of them.</summary>
internal static partial class SpectraTable
{
    private const int LeastWavelengths = 5;

    /// <summary>Nanometres in each unit that tables use: nanometres, micrometres, ångströms and metres.</summary>
    private static readonly double[] Units = [1, 1e3, 0.1, 1e9];

    public static Spectrum[] Read(string path) => Parse(WholeFile.ReadInput(path), path);

    /// <param name="isFilter">Whether a heading may say that the values are optical densities, which are then turned into transmittances.</param>
    public static Spectrum[] Parse(byte[] file, string name, bool isFilter = false)
    {
        List<NumberCell[]> rows = NumberTable.Parse(file, name);
        bool areDensities = isFilter && rows.Exists(row => Array.Exists(row, cell => !cell.IsNumber && DensityHeading().IsMatch(cell.Text ?? "")));
        Func<double, double> valueOf = areDensities ? density => Math.Pow(10, -density) : value => value;
        return ByColumn(WavelengthsFirst(rows), name, valueOf) ?? ByColumn(Transpose(rows.ConvertAll(WithoutPrefixes)), name, valueOf) ?? throw new InputException(
            $"{name} is no table of spectra: it needs a column of {LeastWavelengths} or more visible wavelengths, and one for each spectrum.");
    }

    /// <summary>Reads headings such as nm380, R380 or SPECTRAL_380 as their wavelengths.</summary>
    private static NumberCell[] WithoutPrefixes(NumberCell[] row) => row.Count(cell => !cell.IsNumber && PrefixedWavelength().IsMatch(cell.Text ?? "")) < LeastWavelengths
        ? row
        : Array.ConvertAll(row, cell => PrefixedWavelength().Match(cell.Text ?? "") is { Success: true } match
            ? cell with { Value = double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) }
            : cell);

    [GeneratedRegex(@"^[^0-9]{1,16}([0-9]{3,4}(?:\.[0-9]+)?)[^0-9]{0,4}$")]
    private static partial Regex PrefixedWavelength();

    [GeneratedRegex(@"densit|dichte|absorbance|extin[ck]tion|\bO\.?D\b|^D$", RegexOptions.IgnoreCase)]
    private static partial Regex DensityHeading();

    private static List<NumberCell[]> WavelengthsFirst(List<NumberCell[]> rows)
    {
        NumberCell[] headings = rows.TakeWhile(row => !row.Any(cell => cell.IsNumber)).LastOrDefault([]);
        int column = Array.FindIndex(headings, cell => WavelengthHeading().IsMatch(cell.Text ?? ""));
        return column > 0 && headings.Take(column).All(cell => !cell.IsBlank)
            ? [.. rows.Select(row => row.Length > column ? [row[column], .. row[..column], .. row[(column + 1)..]] : row)]
            : rows;
    }

    [GeneratedRegex(@"^(wave_? ?length|lambda|λ|nm$)", RegexOptions.IgnoreCase)]
    private static partial Regex WavelengthHeading();

    private static List<NumberCell[]> Transpose(List<NumberCell[]> rows)
    {
        int width = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        List<NumberCell[]> body = [.. rows.Where(row => row.Count(cell => cell.IsNumber) >= LeastWavelengths)];
        return [.. Enumerable.Range(0, width).Select(column => body.Select(row => row.ElementAtOrDefault(column)).ToArray())];
    }

    /// <summary>Null if there is no column of wavelengths. It may follow an empty column, or one that numbers the rows.</summary>
    private static Spectrum[]? ByColumn(List<NumberCell[]> rows, string name, Func<double, double> valueOf)
    {
        for (int column = 0; column < 2; column++)
        {
            List<NumberCell[]> data = [.. rows.Where(row => row.ElementAtOrDefault(column).IsNumber)];
            double[] wavelengths = [.. data.Select(row => row[column].Value)];
            bool isRowNumbers = wavelengths.Length > 1 && wavelengths[0] <= 1 && wavelengths[^1] - wavelengths[0] == wavelengths.Length - 1;
            double unit = Array.Find(Units, unit => AreWavelengths([.. wavelengths.Select(value => value * unit)], isInNanometres: unit == 1));
            if (unit > 0 && !isRowNumbers && data.Exists(row => row.Skip(column + 1).Any(cell => cell.IsNumber)))
            {
                CheckShape(rows, data, column, name);
                return Columns([.. data.OrderBy(row => row[column].Value)], column, unit, name, valueOf);
            }
        }

        return null;
    }

    /// <summary>
    /// A spectrum's own values may lie in the same range as wavelengths, but seldom in order, or in even or round steps. A rising
    /// reflectance even looks like micrometres, so other units than nanometres need both.
    /// </summary>
    private static bool AreWavelengths(double[] nanometres, bool isInNanometres)
    {
        const double MostSteps = 0.8, SameStep = 0.1, RoundStep = 5;
        if (nanometres.Length < LeastWavelengths || nanometres.Min() is not (> 100 and < 500) || nanometres.Max() is not (> 600 and < 5000))
        {
            return false;
        }

        static double[] Steps(double[] values) => [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        static bool Most(double[] steps, Func<double, bool> holds) => steps.Count(holds) >= MostSteps * steps.Length;

        double[] given = Steps(nanometres), sorted = Steps([.. nanometres.Distinct().Order()]);
        double usual = sorted.Order().ElementAt(sorted.Length / 2);
        bool isOrdered = Most(given, step => step >= 0) || Most(given, step => step <= 0);
        bool isRegular = Most(sorted, step => Math.Abs((step / usual) - 1) < SameStep) || Most(sorted, step => Math.Abs(Math.IEEERemainder(step, RoundStep)) < 1e-6);
        return isInNanometres ? isOrdered || isRegular : isOrdered && isRegular;
    }

    private static void CheckShape(List<NumberCell[]> rows, List<NumberCell[]> data, int column, string name)
    {
        int first = rows.IndexOf(data[0]), last = rows.IndexOf(data[^1]);
        if (rows[first..last].Find(row => row.Length > column && !row[column].IsNumber && row.Any(cell => cell.IsNumber)) is { } odd)
        {
            throw new InputException($"Line {odd[column].Line} of {name} has '{odd[column].Text}' where a wavelength belongs.");
        }

        int headings = first > 0 && rows[first - 1].Length > column + 1 ? rows[first - 1].Length + column : int.MaxValue;
        if (data.Find(row => row.Skip(headings).Any(cell => cell.IsNumber)) is { } wide)
        {
            throw new InputException(
                $"Line {wide[0].Line} of {name} has more values than there are headings; with decimal commas, separate by semicolons.");
        }
    }

    private static Spectrum[] Columns(List<NumberCell[]> rows, int wavelengthColumn, double unit, string name, Func<double, double> valueOf)
    {
        List<Spectrum> spectra = [];
        for (int column = wavelengthColumn + 1, width = rows.Max(row => row.Length); column < width; column++)
        {
            List<double> nanometres = [], values = [];
            NumberCell? word = null;
            foreach (NumberCell[] row in rows.Where(row => row.Length > column && !row[column].IsBlank))
            {
                double wavelength = Math.Round(row[wavelengthColumn].Value * unit, 6);
                if (!row[column].IsNumber)
                {
                    word ??= row[column];
                }
                else if (nanometres.Count == 0 || wavelength > nanometres[^1])
                {
                    nanometres.Add(wavelength);
                    values.Add(row[column].Value);
                }
                else if (row[column].Value != values[^1])
                {
                    throw new InputException($"Line {row[column].Line} of {name} gives a second value for {wavelength} nm.");
                }
            }

            // A column without any number holds remarks.
            if (values.Count > 0)
            {
                spectra.Add(word is { } fault ? throw new InputException($"Line {fault.Line} of {name} has '{fault.Text}' where a number belongs.")
                    : values.Count < LeastWavelengths ? throw new InputException($"Spectrum {spectra.Count + 1} of {name} has too few values.")
                    : Spectrum.FromSamples([.. nanometres], [.. values.Select(valueOf)]));
            }
        }

        return [.. spectra];
    }
}

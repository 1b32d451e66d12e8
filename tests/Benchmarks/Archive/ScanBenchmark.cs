using System.Diagnostics;
using System.Globalization;

namespace Evenlight.Benchmarks;

/// <summary><c>scan [FILES]</c>: <c>evenlight scan --csv</c> on a million empty files, beside <c>find</c>. Needs GNU find and GNU time.</summary>
internal static class ScanBenchmark
{
    public static async Task<int> RunAsync(string[] args)
    {
        int count = args is [string given] ? int.Parse(given, CultureInfo.InvariantCulture) : 1_000_000;
        using var archive = new TempFolder();
        for (int i = 0; i < count; i++)
        {
            DateTime time = new DateTime(2015, 1, 1).AddMinutes(5 * i);
            string folder = archive[time.ToString("yyyy/MM/dd", CultureInfo.InvariantCulture)];
            if (time.TimeOfDay == TimeSpan.Zero)
            {
                Directory.CreateDirectory(folder);
            }

            string name = FormattableString.Invariant($"campus_{time:yyyyMMdd_HHmmss}.jpg");
            File.OpenHandle(Path.Join(folder, name), FileMode.CreateNew, FileAccess.Write).Dispose();
        }

        for (int round = 0; round < 3; round++)
        {
            await TimeAsync("find", archive.Root, "-printf", @"%p %s\n");
            await TimeAsync(BuiltTool.Executable, "scan", archive.Root, "--csv");
        }

        return 0;
    }

    private static async Task TimeAsync(params string[] command)
    {
        string format = $"{Path.GetFileName(command[0])}: %e s, CPU %U + %S s, peak %M kB";
        using Process process = Process.Start(new ProcessStartInfo("time", ["-f", format, .. command]) { RedirectStandardOutput = true })!;
        await process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        await process.WaitForExitAsync();
    }
}

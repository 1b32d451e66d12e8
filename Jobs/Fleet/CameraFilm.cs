using System.Diagnostics;
using Evenlight.Seed;
using Evenlight.Viewing;

namespace Evenlight.Jobs;

/// <summary>Keeps one camera's film current, beside its runs. A film is made whole each time.</summary>
internal sealed class CameraFilm(string folder, FilmPlan plan)
{
    /// <summary>After a film, this many times as long passes before the next, so that a busy camera's takes a tenth of the time at most.</summary>
    private const int RestPerWork = 9;

    /// <summary>A film takes every core and some hundreds of megabytes, so one is made at a time.</summary>
    private static readonly SemaphoreSlim Turn = new(1);

    private readonly string path = Path.Combine(folder, plan.Name), stampPath = Path.Combine(folder, OutputFolder.Private, "film");
    private long notBefore;

    /// <summary>Call it before a run. A film that was made before the mask of <c>hide</c> would show what is to be hidden.</summary>
    public void DeleteIfItShows(byte[]? hideMask)
    {
        if (hideMask is not null && File.Exists(path) && Stamp().FirstOrDefault() != SettingsRecord.CopyOf(SettingsTable.Hide, hideMask).Path)
        {
            File.Delete(path);
        }
    }

    /// <summary>Does nothing if the film shows the job's last results.</summary>
    public async Task RenewAsync(CancellationToken cancellation)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(Math.Max(notBefore - Environment.TickCount64, 0)), cancellation);
        await Turn.WaitAsync(cancellation);
        try
        {
            var clock = Stopwatch.StartNew();
            await Blocking.RunAsync(() => Make(cancellation));
            notBefore = Environment.TickCount64 + (RestPerWork * clock.ElapsedMilliseconds);
        }
        finally
        {
            Turn.Release();
        }
    }

    private string[] Stamp() => File.Exists(stampPath) ? File.ReadAllLines(stampPath) : [];

    private Film? Make(CancellationToken cancellation)
    {
        string[] wanted = LedgerSnapshot.Read(folder, ledger => new[] { ledger[Fact.Hidden] ?? "", ledger[Fact.Finished] ?? "", plan.Flags.ReplaceLineEndings(" ") });
        if (File.Exists(path) && Stamp().SequenceEqual(wanted))
        {
            return null;
        }

        using var timelapse = new Timelapse(Storyboard.Read(folder, plan.Options, (_, _) => { }, cancellation), plan.Options, Timelapse.IsGif(path));
        Film film = timelapse.Write(path, _ => { }, cancellation);
        File.WriteAllLines(stampPath, wanted);
        return film;
    }
}

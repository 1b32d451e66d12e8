using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;
using Evenlight.Imaging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Blanks a newly hidden area in all that the folder already holds. It goes by the files and not by the ledger, and comes before any
/// other work, so it also reaches frames that are gone, frames that will fail, and what a killed run left.
/// </summary>
/// <param name="announce">Takes a sentence for the user.</param>
internal sealed partial class Blanking(Ledger ledger, FileRef mask, Action<string> announce)
{
    /// <summary>Each holds a decoded picture.</summary>
    private const int MostThreads = 4;

    private readonly OutputFolder folder = ledger.Folder;

    /// <exception cref="InputException">Pictures that cannot be made again are of a view in which the area cannot be found.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        Array.ForEach([OutputNames.Report, OutputNames.Latest], file => File.Delete(folder.FullPath(file)));
        byte[] file = folder.Read(mask.Path);
        Dictionary<int, Homography[]> poses = ledger.Views.MaskPoses();
        Dictionary<int, (Canvas Canvas, SceneMask Hidden)> views = ledger.Subsequences.Views().Where(view => poses.ContainsKey(view.Id))
            .ToDictionary(view => view.Id, view => (view.Canvas, MaskFile.OnScene(file, poses[view.Id])));
        Dictionary<string, int> viewOfStatistics = ledger.Database.List("SELECT id, view FROM subsequences", row => (OutputNames.Statistics(row.Number()), row.Count())).ToDictionary();
        if (Files().Any())
        {
            announce("The hidden area is first blanked in the pictures that exist. Films and copies that were made from them earlier are not changed.");
        }

        HashSet<string> frozen = [.. ledger.Database.Stream(
            $"SELECT {Row.ProductColumns} FROM frames LEFT JOIN views ON views.id = view WHERE gone AND mask_poses IS NULL", row => row.Products()).SelectMany(paths => paths.All())];
        ConcurrentQueue<string> unwanted = [], stranded = [];
        void Treat(string path, int lane)
        {
            bool isStatistics = viewOfStatistics.TryGetValue(path, out int view);
            bool isPlaced = views.TryGetValue(isStatistics ? view : ViewOf(path), out (Canvas Canvas, SceneMask Hidden) place);
            if (isPlaced && (isStatistics ? Statistics(path, place.Canvas, place.Hidden) : Picture(path, place.Canvas, place.Hidden)) is { } blanked)
            {
                folder.Write(path, stream => stream.Write(blanked), lane);
            }
            else
            {
                (!isPlaced && (frozen.Contains(path) || path.StartsWith(OutputNames.Retired, StringComparison.Ordinal)) ? stranded : unwanted).Enqueue(path);
            }
        }

        IList<IEnumerator<string>> lanes = Partitioner.Create(Files()).GetPartitions(Math.Min(Environment.ProcessorCount, MostThreads));
        await Task.WhenAll(lanes.Select((paths, lane) => Task.Factory.StartNew(
            () =>
            {
                while (paths.MoveNext())
                {
                    cancellation.ThrowIfCancellationRequested();
                    Treat(paths.Current, lane);
                }
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        ledger.Change(() => ledger.Discard(unwanted));
        ledger.Change(() => ledger.Products.ForgetMissing(folder.Has));
        if (stranded.Min(StringComparer.Ordinal) is { } first)
        {
            throw new InputException(
                $"The area of --hide cannot be found in {stranded.Count:N0} pictures whose originals are gone, such as {folder.FullPath(first)}, which show another "
                + "position of the camera. Move them out of the folder, or delete them with --prune, and run the same command again.");
        }
    }

    private static int ViewOf(string path) => ViewFolder().Match(path) is { Success: true } match ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;

    /// <summary>Whatever else a user has put among the products is theirs.</summary>
    private IEnumerable<string> Files() => OutputNames.ProductFolders.Append(OutputNames.StatisticsFolder).Select(folder.FullPath).Where(Directory.Exists)
        .SelectMany(root => Directory.EnumerateDirectories(root, "*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint }))
        .SelectMany(Directory.GetFiles)
        .Select(path => Path.GetRelativePath(folder.Root, path).Replace('\\', '/'))
        .Where(path => (ViewOf(path) > 0 && Path.GetExtension(path) is ".jpg" or ".png") || path.StartsWith(OutputNames.StatisticsFolder, StringComparison.Ordinal));

    /// <summary>Null for a file that cannot be read, and for a sheet of diagnostics, which shows the scene many times.</summary>
    private byte[]? Picture(string path, Canvas canvas, SceneMask hidden)
    {
        string product = path.Split('/') is [OutputNames.Retired, string within, ..] ? within : path.Split('/')[0];
        try
        {
            byte[] file = folder.Read(path);
            FrameHeader header = FrameCodec.Inspect(file);
            var toCanvas = Homography.Scaling((double)canvas.Width / header.Width, (double)canvas.Height / header.Height);
            if (product == ProductSets.Reflectance)
            {
                (ushort[] rgb, int width, int height) = FrameCodec.DecodePng16(file);
                hidden.Blank(rgb, width, height, channels: 3, toCanvas);
                using PooledBytes deep = FrameCodec.EncodePng16(rgb, width, height);
                return deep.ToArray();
            }

            Products kind = ProductSets.Called([product]);
            using Raster picture = (kind & Products.Grey) != 0 ? FrameCodec.DecodeGrey(file) : FrameCodec.Decode(file);
            hidden.Blank(picture, toCanvas);
            using PooledBytes encoded = FrameCodec.Encode(picture, asPng: header.Format == ImageFormat.Png, ProductTags.In(file));
            return kind == Products.Diagnostics ? null : encoded.ToArray();
        }
        catch (UnreadableImageException)
        {
            return null;
        }
    }

    private byte[]? Statistics(string path, Canvas canvas, SceneMask hidden)
    {
        byte[] file = folder.Read(path);
        Grid grid = Grid.For(canvas.Width, canvas.Height).Coarser;
        return SampleStatistics.CanRead(file) ? SampleStatistics.FromBytes(file).Without(hidden.Draw(grid.Width, grid.Height, Homography.Scaling(grid.Step, grid.Step))).ToBytes() : null;
    }

    [GeneratedRegex("/view-([0-9]{1,6})/")]
    private static partial Regex ViewFolder();
}

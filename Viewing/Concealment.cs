using System.Collections.Concurrent;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;
using Evenlight.Seed;

namespace Evenlight.Viewing;

/// <summary>What a folder's job hides, for whatever shows its pictures. It errs towards showing nothing. For any number of threads.</summary>
internal sealed class Concealment
{
    private readonly string maskPath;
    private readonly Dictionary<int, Homography[]> poses;
    private readonly ConcurrentDictionary<int, SceneMask> masks = [];

    private Concealment(string maskPath, Dictionary<int, Homography[]> poses, bool isSettled) => (this.maskPath, this.poses, IsSettled) = (maskPath, poses, isSettled);

    /// <summary>False while products from before the mask may still be there.</summary>
    public bool IsSettled { get; }

    /// <summary>Null if the job hides nothing.</summary>
    /// <param name="known">From an earlier reading. It is returned if it still holds, so that the mask is not decoded again.</param>
    public static Concealment? Of(LedgerSnapshot ledger, string folder, Concealment? known = null)
    {
        if (ledger[Fact.Hide] is not { Length: > 0 } mask)
        {
            return null;
        }

        var read = new Concealment(Path.Combine(folder, mask), ViewRecords.MaskPoses(ledger.Database), ledger[Fact.Hidden] == mask);
        return known is not null && (known.maskPath, known.poses.Count, known.IsSettled) == (read.maskPath, read.poses.Count, read.IsSettled) ? known : read;
    }

    /// <exception cref="InputException">The folder has lost its copy of the mask.</exception>
    public SceneMask In(int view) => masks.GetOrAdd(view, _ => MaskFile.OnScene(WholeFile.ReadInput(maskPath), poses.GetValueOrDefault(view, [])));
}

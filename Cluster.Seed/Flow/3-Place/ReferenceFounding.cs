using System.IO.Hashing;
using System.Text;
using Evenlight.Algorithms.Judging;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Survey;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Founds references for the frames of a window that fit none well: after a knock, a change of season or building work, or
/// at another position. The largest group goes first, so that damaged frames meet their view before they could found one.
/// </summary>
internal sealed class ReferenceFounding(
    IReadOnlyList<WindowFrame> window, AtlasDraft atlas, FrameJudge judge, ViewSettings settings, ITaskPool pool, CancellationToken cancellation)
{
    /// <summary>Frames that fit weakly, before they get a reference of their own; fewer are only bad weather.</summary>
    private const int FewestForRenewal = 5;

    /// <summary>For each view and window. A scene that never fits firmly, such as open water, must not found without end.</summary>
    private const int MostRenewals = 4;

    /// <summary>Frames for each view, on average. From then on, a lone frame that fits nothing is an accident and not a view.</summary>
    private const int EstablishedFrames = 4;

    /// <summary>The mean trust that a view needs. What fog leaves, such as dirt on the glass, has less.</summary>
    private const float LeastSubstance = 0.02f;

    /// <summary>The share of detail that a lone frame needs to found a view beside others.</summary>
    private const float LeastStructure = 0.15f;

    /// <summary>Likeness below which a frame is not tried against a new reference at once. It gets a wider search later.</summary>
    private const float WorthTrying = 0.25f;

    private readonly Registrar registrar = new(pool, cancellation);
    private readonly FrameGroups groups = new(window.Count);
    private readonly HashSet<WindowFrame> spent = [];
    private readonly Dictionary<int, int> renewals = [];

    /// <summary>Sentences for the user, about what may have misled the alignment.</summary>
    public HashSet<string> Warnings { get; } = [];

    /// <param name="frames">Those of the window that are to be placed if they can be.</param>
    public async Task RunAsync(WindowFrame[] frames)
    {
        await registrar.RegisterAsync(frames, frame => Registrar.LikelyFor(frame, atlas.References));

        // Frames that may be cards or nights wait until the days have their views, to be judged against them.
        Func<WindowFrame, bool>[] ranks =
        [
            frame => !frame.Among.IsStill && !frame.Among.Night.IsDoubtful,
            frame => !frame.Among.IsStill && frame.Fit is not { Quality.IsNear: true },
            frame => frame.Fit is not { Quality.IsNear: true },
        ];
        foreach (Func<WindowFrame, bool> mayFound in ranks)
        {
            while (await ServeLargestGroupAsync(frames, mayFound))
            {
            }
        }

        await registrar.RegisterAsync(frames, frame => frame.Fit is { Quality.IsNear: true } ? [] : Registrar.PossibleFor(frame, atlas.References));
        if (atlas.References.Count == 0 && Array.Find(frames, IsKept) is { } kept)
        {
            await FoundAsync([kept], frames);
        }
    }

    /// <summary>A frame that is unlike the reference it fits may be of another position, with the same paving.</summary>
    private static int FewestToRenew(WindowFrame founder, ReferenceFit weak) =>
        weak.Reference.Descriptor.Likeness(founder.Descriptor) >= ViewLinks.SameScene ? FewestForRenewal : FewestForRenewal - 2;

    private bool IsKept(WindowFrame frame) => judge.Judge(frame, atlas.References) is not { } verdict || settings.Keeps(frame, verdict.Reason);

    private async Task<bool> ServeLargestGroupAsync(WindowFrame[] frames, Func<WindowFrame, bool> mayFound)
    {
        bool IsFounder(WindowFrame frame) => frame.IsOpen && mayFound(frame) && judge.Judge(frame, atlas.References) is null;
        WindowFrame[] founders = Array.FindAll(frames, frame => !spent.Contains(frame) && IsFounder(frame));
        if (groups.Among(founders).FirstOrDefault(IsWorthAReference) is not { } group)
        {
            return false;
        }

        WindowFrame medoid = group[0];
        await registrar.RegisterAsync([medoid], frame => Registrar.PossibleFor(frame, atlas.References));
        if (medoid.Fit is { Quality.IsFirm: true } found)
        {
            await registrar.RegisterAsync(group, _ => [found.Reference]);
        }
        else if (IsFounder(medoid) && IsWorthAReference(group))
        {
            await FoundAsync(group, frames);
        }

        spent.Add(medoid);
        return true;
    }

    private bool IsWorthAReference(WindowFrame[] group) => group[0].Fit is { Quality.IsNear: true } weak
        ? renewals.GetValueOrDefault(weak.Reference.View) < MostRenewals && HasWitnesses(group[0], group.Length, FewestToRenew(group[0], weak))
        : MayStartView(group[0], group.Length);

    private bool MayStartView(WindowFrame founder, int frames)
    {
        // Blur, fog and dusk keep frames from fitting their view, and make them like each other.
        bool IsPoorSightOf(AtlasReference reference) => reference.Descriptor.Likeness(founder.Descriptor) >= FrameGroups.Alike
            && (reference.Usual.IsVeiledIn(founder.Description) || founder.Among.Night.IsDoubtful);
        if (atlas.Views >= ViewPlanner.MostViews || atlas.References.Any(IsPoorSightOf))
        {
            return false;
        }

        if (atlas.References.Count == 0 || HasWitnesses(founder, frames, 2))
        {
            return true;
        }

        bool established = atlas.Before.State.Placed + window.Count(frame => frame.Fit is not null) >= EstablishedFrames * atlas.Views;
        return founder.Description.Structure >= LeastStructure && (!established || settings.Keep.Contains(SkipReason.Unplaced));
    }

    /// <summary>A short window cannot hold a group, so there the strays of earlier ones count too.</summary>
    private bool HasWitnesses(WindowFrame founder, int frames, int needed) => frames >= needed
        || (window.Count < FewestForRenewal * EstablishedFrames * atlas.Views
            && frames + atlas.Before.Strays.Count(stray => stray.Descriptor.Likeness(founder.Descriptor) >= ViewLinks.SameScene) >= needed);

    private async Task FoundAsync(WindowFrame[] group, WindowFrame[] frames, bool alone = false)
    {
        WindowFrame[] sample = FrameGroups.Sample(group);
        AtlasReference[] known = KnownFor(group[0]);
        WindowFrame[] unlike = alone ? [] : FrameGroups.Unlike(group, frames);
        FileRef file = FileFor([.. sample, .. unlike], sample.Length);
        var work = new ReferenceWork(
            [.. sample.Select(frame => frame.Frame)],
            [.. unlike.Select(frame => frame.Frame)],
            [.. known.Select(old => old.File)],
            settings.IgnoreMask,
            file.Path);
        TaskOutcome outcome = await pool.RunAsync(work, cancellation);
        if (outcome.Results is not [ReferenceResult result])
        {
            // One unreadable frame spoils a sample, so the founder tries alone before it is blamed.
            if (!alone)
            {
                await FoundAsync([group[0]], frames, alone: true);
            }
            else
            {
                group[0].Failure = outcome.Cause;
            }

            return;
        }

        WindowFrame[] members = [.. result.Members.Select(index => sample[index])];
        spent.UnionWith(members);
        var usual = Appearance.Of([.. members.Select(frame => frame.Description)]);
        (int View, Homography ToCanvas)? place = ViewLinks.Choose(
            [.. result.Links.Select(link => ReferenceFit.From(link, known))],
            [.. group.Except(sample.Except(members))],
            new Descriptor(usual.DescriptorCodes),
            window,
            atlas);
        if (place is { View: int view })
        {
            renewals[view] = renewals.GetValueOrDefault(view) + 1;

            // Dusks need no reference of their own, and a frame that none agrees with is mostly noise.
            if (group[0].Among.Night.IsDoubtful || (members.Length == 1 && sample.Length >= FewestForRenewal))
            {
                return;
            }
        }
        else if (atlas.References.Count > 0 && (result.Substance < LeastSubstance || !MayStartView(group[0], members.Length)))
        {
            // Frames that share nothing, as in fog, would each fail the same way.
            spent.UnionWith(group.Length > sample.Length ? sample : []);
            return;
        }

        // Within a day, what flows is clouds or shadows, and nobody needs telling.
        bool flows = result.Flows && !(members.Max(frame => frame.Sighting.Time) - members.Min(frame => frame.Sighting.Time) < TimeSpan.FromDays(1));
        if (settings.IgnoreMask is null && (flows || result.HasMarkedLens))
        {
            Warnings.Add(flows
                ? "A large part of the scene moves steadily, as ice does, and frames are aligned to the part that seems to stand still. "
                    + "If that is the wrong part, paint the moving one in a mask for --ignore, or give --align off."
                : "Something on the lens, such as a web, stays in place while the scene shakes. Alignment looks past it; a mask for --ignore makes that surer.");
        }

        AtlasReference reference = atlas.Add(file, members[0], usual, place);
        await registrar.RegisterAsync(frames, frame =>
            members.Contains(frame) || reference.Descriptor.Likeness(frame.Descriptor) >= WorthTrying ? [reference] : []);
    }

    /// <summary>The likeliest references, and the first of the likeliest view, which leads to its canvas without error.</summary>
    private AtlasReference[] KnownFor(WindowFrame founder)
    {
        AtlasReference[] possible = [.. Registrar.PossibleFor(founder, atlas.References)];
        int? view = (founder.Fit?.Reference ?? possible.FirstOrDefault())?.View;
        return [.. possible
            .Concat(atlas.References.Where(reference => reference.View == view).Take(1))
            .Concat(founder.Fit is { } fit ? [fit.Reference] : [])
            .DistinctBy(reference => reference.Id)
            .OrderBy(reference => reference.Id)];
    }

    /// <summary>Named for all that its bytes depend on, so that a plan that was not committed overwrites nothing in use.</summary>
    private FileRef FileFor(WindowFrame[] read, int sampled)
    {
        string inputs = string.Join('\n', read.Select(frame => $"{frame.Frame.Source} {frame.Frame.Version}"));
        byte[] key = Encoding.UTF8.GetBytes($"{ViewPlanner.Version} {settings.IgnoreMask?.Version} {sampled} {inputs}");
        string name = Convert.ToHexStringLower(XxHash64.Hash(key));
        return new FileRef($"{ViewPlanner.ReferenceFolder}/{name}.ref", name);
    }
}

using System.Collections.Immutable;
using Evenlight.Algorithms.Judging;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>
/// Gives every placed frame a subsequence. It works on runs of frames that are loose or in an open subsequence,
/// so frames that arrive or vanish, at the end or in the past, disturb only their neighbours.
/// </summary>
internal sealed class Cutter(SubsequenceRecords records)
{
    /// <summary>Always enough to hold one cut.</summary>
    private const int LongestRun = 2 * CutRule.MostFrames;

    /// <summary>A subsequence keeps its reflectance until it has grown by this factor, or each new frame would redo all the others.</summary>
    private const double GrowthToResample = 1.25;

    /// <summary>Closes every subsequence that later frames cannot change. Call it within a transaction.</summary>
    /// <param name="frontier">The position of the first frame that is not yet judged.</param>
    public void Cut(long frontier)
    {
        foreach (View view in records.Views())
        {
            bool advanced = true;
            while (advanced && records.FirstUncut(view.Id) is long start && start < frontier)
            {
                advanced = CutRun(view.Id, start, frontier);
            }
        }

        records.RemoveEmpty();
    }

    /// <summary>Returns whether any subsequence was closed.</summary>
    private bool CutRun(int view, long start, long frontier)
    {
        HashSet<long> open = records.Open(view);
        (ViewFrame[] run, bool isWhole) = ReadRun(view, start, frontier, open);

        // A change of camera shows only once enough frames have followed it.
        List<int> FirmEnds() => CutRule.Ends(run).FindAll(end => isWhole || end <= run.Length - CameraChanges.Context);

        // Looking for one is dear, and can wait until there is something to close.
        if (FirmEnds().Count == 0)
        {
            return false;
        }

        List<ViewFrame> before = [.. records.FramesBefore(view, start).Take(CameraChanges.Context).Reverse()];
        FindCameraChanges(before, run);
        Subsequence? previous = before is [.., { Subsequence: long id }] ? records.Get(id) : null;
        int first = 0;
        foreach (int end in FirmEnds())
        {
            ViewFrame[] frames = run[first..end];
            bool isFresh = frames[0].CameraChange is not null || SceneChange.Between(first > 0 ? run.AsSpan(..first) : [.. before], frames);
            previous = records.Get(Close(view, frames, previous, isFresh, open));
            first = end;
        }

        run.Take(first + 1).Where(frame => first > 0 && frame.CameraChange is not null).ToList().ForEach(records.MarkCameraChange);
        return first > 0;
    }

    /// <summary>A run is whole if no frame can join its end.</summary>
    private (ViewFrame[] Run, bool IsWhole) ReadRun(int view, long start, long frontier, HashSet<long> open)
    {
        List<ViewFrame> run = [];
        foreach (ViewFrame frame in records.FramesFrom(view, start))
        {
            if (frame.Position >= frontier || run.Count == LongestRun)
            {
                return ([.. run], false);
            }

            if (frame.Subsequence is long id && !open.Contains(id))
            {
                return ([.. run], true);
            }

            run.Add(frame);
        }

        return ([.. run], frontier == long.MaxValue);
    }

    /// <summary>Marks new changes in the run, looking at each stretch between the known ones by itself.</summary>
    private static void FindCameraChanges(List<ViewFrame> before, ViewFrame[] run)
    {
        List<ViewFrame> frames = [.. before, .. run];
        int start = 0;
        foreach (int end in Enumerable.Range(1, frames.Count).Where(i => i == frames.Count || frames[i].CameraChange is not null))
        {
            List<CameraSample> stretch = frames[start..end].ConvertAll(frame => new CameraSample(
                frame.Traits.Width, frame.Traits.Height, frame.Traits.Encoder, new(frame.Traits.Level.AsSpan()), frame.Sharpness, frame.Noise, frame.Time?.Date));
            foreach (CameraChange change in CameraChanges.Find(stretch))
            {
                int index = start + change.Index - before.Count;
                if (index >= 0)
                {
                    run[index] = run[index] with { CameraChange = change.Detail };
                }
            }

            start = end;
        }
    }

    /// <summary>Stores the frames as a subsequence: as the open one that most of them were in, if there is one.</summary>
    /// <param name="isFresh">Whether a new camera or scene begins with them, so that they owe nothing to the level before.</param>
    private long Close(int view, ViewFrame[] frames, Subsequence? previous, bool isFresh, HashSet<long> open)
    {
        long? id = frames.Where(frame => frame.Subsequence is long old && open.Contains(old))
            .GroupBy(frame => frame.Subsequence).MaxBy(group => group.Count())?.Key;
        bool fades = !isFresh || (previous is not null && frames[0].CameraChange is not null);
        if (id is long reused && open.Remove(reused) && records.Get(reused).Sample is var kept && StillServes(kept, frames))
        {
            // Frames that it had keep their fade, and so their outputs; a newcomer takes that of the frame before.
            float fade = fades ? 1 : 0;
            return records.Store(id, view, frames, kept, [.. frames.Select(frame => fade = frame.Subsequence == id ? frame.Fade ?? fade : fade)]);
        }

        ViewFrame[] readable = Array.FindAll(frames, frame => !frame.IsGone);
        ImmutableArray<long> chosen = SampleRule.OfSubsequence(readable);
        ImmutableArray<float> level = LightRule.Level(LightRule.Daylit(frames), isFresh ? null : previous);
        var sample = new Sample(chosen, records.KeyOfFrames(chosen), frames.Length, level, [.. ThumbnailRule.Choose(readable).Select(frame => frame.Id)]);
        return records.Store(id, view, frames, sample, [.. frames.Select((_, index) => fades ? LightRule.Fade(index, frames.Length) : 0)]);
    }

    private bool StillServes(Sample sample, ViewFrame[] frames)
    {
        // A reflectance whose frames are gone is not given up for one of a few that are left.
        int readable = frames.Count(frame => !frame.IsGone);
        if (readable < frames.Length && readable < Math.Min(sample.Frames.Length, SampleRule.Ample))
        {
            return true;
        }

        // A tail beyond the full length is only lodging here until it can stand alone.
        int length = CutRule.FullLength(frames);
        bool outgrown = length >= GrowthToResample * sample.ChosenFrom
            || (sample.ChosenFrom < ReconstructWork.SmallestSample && length >= ReconstructWork.SmallestSample);
        return !outgrown && !sample.Frames.Except(frames.Select(frame => frame.Id)).Any() && records.KeyOfFrames(sample.Frames) == sample.Key;
    }
}

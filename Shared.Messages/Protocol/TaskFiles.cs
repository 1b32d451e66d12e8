namespace Evenlight.Messages;

/// <summary>A worker names a file by its place in the task's own lists, never by a path, so it can reach no other.</summary>
internal static class TaskFiles
{
    public static int IndexOf(Work work, FrameRef frame) => Find(work.FramesRead(), frame, frame.Source);

    public static int IndexOf(Work work, FileRef file) => Find(work.Inputs(), file, file.Path);

    public static int IndexOfOutput(Work work, string path) => Find(work.Outputs(), path, path);

    private static int Find<T>(IEnumerable<T> declared, T wanted, string name) =>
        declared.ToList().IndexOf(wanted) is >= 0 and int index
            ? index
            : throw new InvalidOperationException($"The task does not declare {name}.");
}

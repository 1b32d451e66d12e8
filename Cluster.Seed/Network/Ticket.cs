using System.Buffers;
using Evenlight.Hosting;
using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The right of one attempt to read its task's inputs and write its outputs, and what it has handed back.</summary>
internal sealed class Ticket(Work work, Depot depot) : ITaskData
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, StagedFile> staged = [];
    private bool closed;

    public Guid Id { get; } = Guid.NewGuid();

    public Work Work => work;

    public Depot Depot => depot;

    public JobTag Job => depot.Job;

    public string? ScratchFolder => depot.Output.ScratchFolder;

    public WorkResult? Result { get; private set; }

    public IMemoryOwner<byte> Read(FrameRef frame) => depot.Read(work.FramesRead().ElementAt(TaskFiles.IndexOf(work, frame)));

    public byte[] Read(FileRef file) => depot.Read(work.Inputs().ElementAt(TaskFiles.IndexOf(work, file)));

    public void Write(string path, ReadOnlySpan<byte> bytes) => Keep(depot.Stage(work.Outputs().ElementAt(TaskFiles.IndexOfOutput(work, path)), bytes));

    /// <summary>Takes an output that the worker has staged itself. False if it is not there.</summary>
    public bool Adopt(StagedOutput output)
    {
        StagedFile? file = work.Outputs().ElementAtOrDefault(output.Index) is { } path
            ? depot.Output.Adopt(DataRoutes.StagedName(Id, output.Index), path, output.Bytes)
            : null;
        if (file is not null && Result is null)
        {
            Keep(file);
        }

        return file is not null;
    }

    public Task DeliverAsync(WorkResult result)
    {
        lock (gate)
        {
            Result ??= result;
        }

        return Task.CompletedTask;
    }

    public StagedFile[] Close()
    {
        lock (gate)
        {
            closed = true;
            return [.. staged.Values];
        }
    }

    private void Keep(StagedFile file)
    {
        StagedFile? unwanted = file;
        lock (gate)
        {
            if (!closed && Result is null)
            {
                staged.Remove(file.Path, out unwanted);
                staged[file.Path] = file;
                unwanted = unwanted?.Temporary == file.Temporary ? null : unwanted;
            }
        }

        if (unwanted is not null)
        {
            OutputStore.Delete(unwanted);
        }
    }
}

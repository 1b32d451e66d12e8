using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>How a task's outcome goes into the ledger. Recording it twice does no harm.</summary>
internal abstract record Entry
{
    public abstract void Record(Ledger ledger, TaskOutcome outcome);
}

/// <summary>A frame that is to be relit, and the key of what its products depend on.</summary>
internal sealed record RelightOrder(RelightItem Item, long LightsKey);

internal sealed record RelightEntry(RelightOrder[] Orders, long FinishKey) : Entry
{
    public override void Record(Ledger ledger, TaskOutcome outcome)
    {
        RelightOrder OrderOf(long frame) => Array.Find(Orders, order => order.Item.Frame.Id == frame)!;

        foreach (FrameLights lights in outcome.Results.Cast<RelightResult>().SelectMany(result => result.Frames))
        {
            ledger.Products.Add(lights, OrderOf(lights.FrameId).Item.Paths, OrderOf(lights.FrameId).LightsKey, FinishKey);
        }

        foreach (FrameFailure failure in outcome.Failures)
        {
            ledger.Discard(OrderOf(failure.FrameId).Item.Paths.All().Except(ledger.Products.PathsOf(failure.FrameId).All()));
            ledger.Products.Fail(failure.FrameId, FailureReason.Relighting, failure.Cause);
        }
    }
}

/// <param name="Made">Without its angle, which the outcome has.</param>
/// <param name="Spare">Outputs that are not to be kept.</param>
internal sealed record ReflectanceEntry(long Subsequence, MadeReflectance Made, string[] Spare) : Entry
{
    public override void Record(Ledger ledger, TaskOutcome outcome)
    {
        if (outcome.Results is [ReconstructResult result])
        {
            ledger.Discard(Spare);
            ledger.Products.Store(Subsequence, Made with { InvariantAngle = result.InvariantAngle });
        }
    }
}

internal sealed record LookEntry(long Subsequence, long Key) : Entry
{
    public override void Record(Ledger ledger, TaskOutcome outcome)
    {
        if (outcome.Results is [LookResult result])
        {
            ledger.Products.Store(Subsequence, result.Look, Key);
        }
    }
}

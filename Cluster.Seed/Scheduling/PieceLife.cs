using System.Collections.Frozen;

namespace Evenlight.Seed;

internal enum PieceState
{
    New,
    Queued,

    /// <summary>One worker holds it; or more, while a late one is raced.</summary>
    Out,

    /// <summary>Its last attempt has just ended without a result.</summary>
    Returned,
    Accepted,
    GivenUp,

    /// <summary>Single frames have taken its place.</summary>
    Split,
    Withdrawn,
}

internal enum PieceEvent
{
    Enqueue,
    Give,
    Return,
    Accept,
    GiveUp,
    Split,
    Withdraw,
}

/// <summary>All that can happen to a piece. Anything else is a fault in the scheduler.</summary>
internal static class PieceLife
{
    private static readonly FrozenDictionary<(PieceState, PieceEvent), PieceState> Transitions = new Dictionary<(PieceState, PieceEvent), PieceState>
    {
        [(PieceState.New, PieceEvent.Enqueue)] = PieceState.Queued,
        [(PieceState.Queued, PieceEvent.Give)] = PieceState.Out,
        [(PieceState.Queued, PieceEvent.Withdraw)] = PieceState.Withdrawn,
        [(PieceState.Out, PieceEvent.Give)] = PieceState.Out,
        [(PieceState.Out, PieceEvent.Accept)] = PieceState.Accepted,
        [(PieceState.Out, PieceEvent.Return)] = PieceState.Returned,
        [(PieceState.Out, PieceEvent.Withdraw)] = PieceState.Withdrawn,
        [(PieceState.Returned, PieceEvent.Enqueue)] = PieceState.Queued,
        [(PieceState.Returned, PieceEvent.Split)] = PieceState.Split,
        [(PieceState.Returned, PieceEvent.GiveUp)] = PieceState.GivenUp,
        [(PieceState.Accepted, PieceEvent.Withdraw)] = PieceState.Withdrawn,
        [(PieceState.GivenUp, PieceEvent.Withdraw)] = PieceState.Withdrawn,
    }.ToFrozenDictionary();

    public static PieceState After(PieceState state, PieceEvent happened) => Transitions.TryGetValue((state, happened), out PieceState next)
        ? next
        : throw new InvalidOperationException($"A piece that is {state} has no transition for {happened}.");
}

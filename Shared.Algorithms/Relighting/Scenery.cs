namespace Evenlight.Algorithms;

/// <summary>What is known of a scene, cell by cell, before a frame is compared with it.</summary>
/// <param name="Logs">Its picture.</param>
/// <param name="Sky">1 in its sky.</param>
/// <param name="Turnover">
/// The share of the frames in which a place shows something other than it usually does: high in parking bays and on earthworks,
/// where the picture is not to be relied on.
/// </param>
internal sealed record Scenery(Opponent Logs, Plane Sky, Plane Turnover);

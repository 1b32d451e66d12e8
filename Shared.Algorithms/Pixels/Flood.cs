namespace Evenlight.Algorithms.Pixels;

/// <summary>Flood filling, across and down.</summary>
internal static class Flood
{
    /// <summary>In place: spreads the cells of a mask that are 1 as far as they can go. Returns the mask.</summary>
    /// <param name="passes">Whether it may go from one cell to its neighbour, both given by their indexes.</param>
    public static Plane Spread(Plane reached, Func<int, int, bool> passes)
    {
        var front = new Stack<int>(Enumerable.Range(0, reached.Area).Where(i => reached.Data[i] > 0));
        for (int width = reached.Width; front.TryPop(out int i);)
        {
            foreach (int next in (ReadOnlySpan<int>)[i - width, i + width, i % width > 0 ? i - 1 : i, (i + 1) % width > 0 ? i + 1 : i])
            {
                if (next >= 0 && next < reached.Area && reached.Data[next] == 0 && passes(i, next))
                {
                    reached.Data[next] = 1;
                    front.Push(next);
                }
            }
        }

        return reached;
    }
}

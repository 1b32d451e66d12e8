using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.SingleFrame;

/// <summary>Finds the cheapest way to mark each of some nodes shaded or lit, exactly, by Dinic's maximum flow.</summary>
internal sealed class MinimumCut(int nodes)
{
    /// <summary>Capacity below this counts as none, so that rounding cannot keep the search going.</summary>
    private const float Negligible = 1e-4f;

    private readonly List<Arc> arcs = [];
    private readonly int[] firstArcs = [.. Enumerable.Repeat(-1, nodes + 2)];
    private readonly float[] shadeCosts = new float[nodes];

    private int Source => nodes;

    private int Sink => nodes + 1;

    /// <summary>Adds a cost, or if negative a reward, for shading a node.</summary>
    public void AddShadeCost(int node, float cost) => shadeCosts[node] += cost;

    /// <summary>Adds the costs of shading one node of a pair without the other. One may be a reward, if their sum is not.</summary>
    public void AddPair(int first, int second, float onlyFirstShaded, float onlySecondShaded)
    {
        float reward = MathF.Min(onlyFirstShaded, 0) - MathF.Min(onlySecondShaded, 0);
        shadeCosts[first] += reward;
        shadeCosts[second] -= reward;
        Link(first, second, onlyFirstShaded - reward, onlySecondShaded + reward);
    }

    /// <summary>Which nodes are shaded; in a tie, the fewest. Call once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] Solve()
    {
        for (int node = 0; node < nodes; node++)
        {
            Link(Source, node, -shadeCosts[node], 0);
            Link(node, Sink, shadeCosts[node], 0);
        }

        Arc[] residual = [.. arcs];
        int[] depths;
        while ((depths = Depths(residual))[Sink] > 0)
        {
            Push(Source, float.MaxValue, residual, depths, [.. firstArcs]);
        }

        return [.. depths.Take(nodes).Select(depth => depth > 0)];
    }

    private void Link(int from, int to, float forward, float backward)
    {
        if (forward > Negligible || backward > Negligible)
        {
            arcs.Add(new(to, firstArcs[from], MathF.Max(forward, 0)));
            arcs.Add(new(from, firstArcs[to], MathF.Max(backward, 0)));
            (firstArcs[from], firstArcs[to]) = (arcs.Count - 2, arcs.Count - 1);
        }
    }

    /// <summary>One more than each node's distance from the source, or 0 if it is cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Depths(Arc[] residual)
    {
        int[] depths = new int[nodes + 2];
        depths[Source] = 1;
        var queue = new Queue<int>([Source]);
        while (queue.TryDequeue(out int node))
        {
            for (int arc = firstArcs[node]; arc >= 0; arc = residual[arc].Next)
            {
                if (residual[arc].Capacity > Negligible && depths[residual[arc].To] == 0)
                {
                    depths[residual[arc].To] = depths[node] + 1;
                    queue.Enqueue(residual[arc].To);
                }
            }
        }

        return depths;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Push(int node, float offered, Arc[] residual, int[] depths, int[] untried)
    {
        if (node == Sink)
        {
            return offered;
        }

        float sent = 0;
        for (ref int index = ref untried[node]; index >= 0; index = residual[index].Next)
        {
            ref Arc arc = ref residual[index];
            if (arc.Capacity > Negligible && depths[arc.To] == depths[node] + 1)
            {
                float flow = Push(arc.To, MathF.Min(offered - sent, arc.Capacity), residual, depths, untried);
                arc.Capacity -= flow;
                residual[index ^ 1].Capacity += flow;
                sent += flow;
                if (offered - sent <= Negligible)
                {
                    break;
                }
            }
        }

        return sent;
    }

    /// <summary>Arcs come in pairs: the reverse of arc i is arc i ^ 1.</summary>
    private record struct Arc(int To, int Next, float Capacity);
}

using System.Runtime.CompilerServices;

namespace Evenlight.Algorithms.Regions;

/// <summary>Union-find over the numbers from 0 to a count. Each set is named by its smallest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    /// <summary>How many sets there are.</summary>
    public int Count { get; private set; } = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }

    /// <summary>Joins two members' sets. False if they were one already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Join(int first, int second)
    {
        (first, second) = (Find(first), Find(second));
        if (first == second)
        {
            return false;
        }

        parents[Math.Max(first, second)] = Math.Min(first, second);
        Count--;
        return true;
    }

    /// <summary>Each member's set, numbered from 0 in order of first appearance.</summary>
    public int[] Number()
    {
        int[] numbers = new int[parents.Length];
        int next = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            int root = Find(i);
            numbers[i] = root == i ? next++ : numbers[root];
        }

        return numbers;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// The base layer: a gain that is a smooth function of a pixel's position and of its own brightness, so that it can have no edge
/// but the frame's (Chen et al. 2016, "Bilateral guided upsampling"). At each node it is (K ∗ wW) / (K ∗ w), for the wanted gain W,
/// its weight w and a Gaussian K over position and level. A much wider kernel takes over where the frame has too little detail.
/// </summary>
internal sealed class BilateralGrid
{
    /// <summary>Of brightness. They are evenly spaced in the square root of the code, which gives highlights more of them than a logarithm would.</summary>
    public const int Levels = 16;

    /// <summary>Nodes along the picture's longer side.</summary>
    private const int UsualNodes = 64;

    /// <summary>The standard deviations of the kernel, in nodes and in levels.</summary>
    private const float NodeBlur = 1.2f, LevelBlur = 0.7f;

    /// <summary>Nodes to one of the wide kernel's, its standard deviation in those, and its weight beside the narrow one.</summary>
    private const int WideStep = 4;
    private const float WideBlur = 1.7f, WideWeight = 0.05f;

    /// <summary>The factor on the weight of a smooth cell, up to 1. A textured neighbour of the same level would otherwise make it glow.</summary>
    private const float SmoothWeight = 4;

    /// <summary>The floats of a node while it is fitted: for each level, three weighted sums and their weight.</summary>
    private const int NodeSize = 4 * Levels;

    private BilateralGrid(Grid nodes, float[][] tables) => (Nodes, Tables) = (nodes, tables);

    /// <summary>Over the cells that it was fitted to. A node stands in the middle of each block.</summary>
    public Grid Nodes { get; }

    /// <summary>For brightness, warmth and tint: the log gain at each node and level.</summary>
    public float[][] Tables { get; }

    /// <summary>The level of pixels, from 0 to just under the last, for red + 2 × green + blue in codes plus <see cref="PowerCode.Offset"/>.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Level(Vector<float> sum)
    {
        const float Black = 7.49f, White = 32.81f;
        return Clamp((Vector.SquareRoot(sum) - All(Black)) * ((Levels - 1) / (White - Black)), 0, Levels - 1.001f);
    }

    /// <param name="levels">The <see cref="Level"/> of each cell.</param>
    public static BilateralGrid Fit(WantedGain wanted, Plane levels, Workspace workspace)
    {
        using var scratch = new Workspace();
        var nodes = new Grid(levels.Width, levels.Height, Math.Max(2, (Math.Max(levels.Width, levels.Height) + (UsualNodes / 2)) / UsualNodes));
        Grid wideNodes = nodes with { Step = WideStep * nodes.Step };
        (float[] narrow, float[] wide) = (Zeros(nodes, scratch), Zeros(wideNodes, scratch));
        Splat(wanted, levels, wideNodes, wide, null);
        Smooth(wide, wideNodes, WideBlur);
        Splat(wanted, levels, nodes, narrow, wide);
        Smooth(narrow, nodes, NodeBlur);
        float[][] tables = [.. Enumerable.Range(0, 3).Select(_ => workspace.Array<float>(nodes.Width * nodes.Height * Levels))];
        Solve(narrow, wide, nodes, wideNodes, tables);
        return new(nodes, tables);
    }

    /// <summary>Its log gains at the cells that it was fitted to.</summary>
    public Opponent At(Plane levels, Workspace workspace) => Opponent.From(axis =>
    {
        using var scratch = new Workspace();
        var slicer = new GridSlicer(Nodes, Tables[axis], scratch);
        Plane gains = workspace.PlaneLike(levels);
        for (int y = 0; y < gains.Height; y++)
        {
            slicer.Slice(y, levels.Data, y * levels.Width, gains.Data, y * gains.Width);
        }

        return gains;
    });

    private static float[] Zeros(Grid nodes, Workspace workspace)
    {
        float[] sums = workspace.Array<float>(nodes.Width * nodes.Height * NodeSize);
        sums.AsSpan(0, nodes.Width * nodes.Height * NodeSize).Clear();
        return sums;
    }

    /// <summary>Adds every other cell of every other row to its node, shared between the two nearest levels.</summary>
    /// <param name="wide">The wide kernel's sums, once they are known. A cell that is not firm then asks for their gain instead of its own.</param>
    [MethodImpl(Kernel)]
    private static void Splat(WantedGain wanted, Plane levels, Grid nodes, float[] target, float[]? wide)
    {
        Span<Vector4> sums = MemoryMarshal.Cast<float, Vector4>(target.AsSpan()), wideSums = MemoryMarshal.Cast<float, Vector4>(wide.AsSpan());
        (int width, int step, int wideWidth) = (nodes.Width, nodes.Step, (nodes.Width + WideStep - 1) / WideStep);
        for (int y = 0; y < levels.Height; y += 2)
        {
            for (int row = y / step, column = 0, x = Math.Min(y / 2 % 2, levels.Width - 1); x < levels.Width; x += 2)
            {
                column += x >= (column + 1) * step ? 1 : 0;
                int i = (y * levels.Width) + x, level = (int)levels.Data[i], at = (((row * width) + column) * Levels) + level;
                float weight = wanted.Weight.Data[i] + 1e-4f, above = levels.Data[i] - level;
                Vector4 value = new Vector4(wanted.Logs.Cell(i), 1) * weight;
                if (wanted.Firmness.Data[i] is < 1 and float firmness)
                {
                    int far = (((row / WideStep * wideWidth) + (column / WideStep)) * Levels) + level;
                    Vector4 around = wide is null ? value : Vector4.Lerp(wideSums[far], wideSums[far + 1], above);
                    value = Vector4.Lerp(around * (MathF.Max(MathF.Min(SmoothWeight * weight, 1), weight) / around.W), value, firmness);
                }

                sums[at] += value * (1 - above);
                sums[at + 1] += value * above;
            }
        }
    }

    /// <summary>In place, across and down. Nothing lies beyond the edges, which the division by the weights makes up for.</summary>
    [MethodImpl(Kernel)]
    private static void Smooth(float[] sums, Grid nodes, float sigma)
    {
        using var workspace = new Workspace();
        float[] across = workspace.Array<float>(nodes.Width * nodes.Height * NodeSize);
        int reach = (int)MathF.Ceiling(2.5f * sigma);
        float[] taps = [.. Enumerable.Range(0, reach + 1).Select(k => MathF.Exp(-k * k / (2 * sigma * sigma)) / (sigma * MathF.Sqrt(MathF.Tau)))];
        foreach ((float[] from, float[] to, int stride, int length) in (ReadOnlySpan<(float[], float[], int, int)>)[(sums, across, 1, nodes.Width), (across, sums, nodes.Width, nodes.Height)])
        {
            for (int node = 0; node < nodes.Width * nodes.Height; node++)
            {
                int place = node / stride % length, first = Math.Max(-reach, -place), last = Math.Min(reach, length - 1 - place);
                for (int i = node * NodeSize; i < (node + 1) * NodeSize; i += 2 * Count)
                {
                    Vector<float> low = default, high = default;
                    for (int k = first; k <= last; k++)
                    {
                        Vector<float> tap = All(taps[Math.Abs(k)]);
                        low = MulAdd(from.At(i + (k * stride * NodeSize)), tap, low);
                        high = MulAdd(from.At(i + (k * stride * NodeSize) + Count), tap, high);
                    }

                    to.Put(i, low);
                    to.Put(i + Count, high);
                }
            }
        }
    }

    /// <summary>Joins the two kernels, blurs along the levels and divides by the weights.</summary>
    [MethodImpl(Kernel)]
    private static void Solve(float[] narrow, float[] wide, Grid nodes, Grid wideNodes, float[][] tables)
    {
        // A level that no cell has takes the gain of the others at its node.
        const float AnyLevel = 1e-5f;
        float next = MathF.Exp(-1 / (2 * LevelBlur * LevelBlur)), second = MathF.Exp(-4 / (2 * LevelBlur * LevelBlur)), scale = WideWeight / (WideStep * WideStep);
        float[] joined = new float[NodeSize + 16 + Plane.Slack];
        Span<Vector4> sums = MemoryMarshal.Cast<float, Vector4>(joined.AsSpan());
        for (int node = 0; node < nodes.Width * nodes.Height; node++)
        {
            (int top, int bottom, float down) = Between(node / nodes.Width, WideStep, wideNodes.Height);
            (int left, int right, float across) = Between(node % nodes.Width, WideStep, wideNodes.Width);
            for (int i = 0; i < NodeSize; i += Count)
            {
                Vector<float> upper = Mix(wide.At((((top * wideNodes.Width) + left) * NodeSize) + i), wide.At((((top * wideNodes.Width) + right) * NodeSize) + i), All(across));
                Vector<float> lower = Mix(wide.At((((bottom * wideNodes.Width) + left) * NodeSize) + i), wide.At((((bottom * wideNodes.Width) + right) * NodeSize) + i), All(across));
                joined.Put(8 + i, MulAdd(Mix(upper, lower, All(down)), All(scale), narrow.At((node * NodeSize) + i)));
            }

            Vector4 all = new(0, 0, 0, 1e-20f);
            foreach (Vector4 sum in sums.Slice(2, Levels))
            {
                all += sum * AnyLevel;
            }

            for (int level = 0; level < Levels; level++)
            {
                Vector4 sum = all + sums[level + 2] + ((sums[level + 1] + sums[level + 3]) * next) + ((sums[level] + sums[level + 4]) * second);
                int at = (node * Levels) + level;
                Vector4 gain = sum / sum.W;
                (tables[0][at], tables[1][at], tables[2][at]) = (gain.X, gain.Y, gain.Z);
            }
        }
    }

    /// <summary>The two of <paramref name="count"/> blocks between whose middles a place lies, and the share of the second.</summary>
    [MethodImpl(Inline)]
    public static (int First, int Second, float Share) Between(int place, int step, int count)
    {
        float position = Math.Clamp(((place + 0.5f) / step) - 0.5f, 0, count - 1);
        return ((int)position, Math.Min((int)position + 1, count - 1), position - (int)position);
    }
}

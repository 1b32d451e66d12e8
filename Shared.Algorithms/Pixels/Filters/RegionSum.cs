using System.Numerics;
using System.Runtime.CompilerServices;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Pixels;

/// <summary>
/// Sums values over the region that each pixel belongs to, without cutting out regions: a value is carried along
/// rows and then columns, and weakened by each link that it crosses (the recursive form of Gastal and Oliveira's
/// domain transform, left unnormalised). It does not reach round more than one corner.
/// </summary>
/// <param name="right">The share of a value that passes between a pixel and the one to its right.</param>
/// <param name="below">The same for the one below it.</param>
internal sealed class RegionSum(Plane right, Plane below)
{
    /// <summary>Sums two planes in place; the second is usually the weight of the first.</summary>
    public void Apply(Plane first, Plane second)
    {
        AlongRows(first, second);
        AlongColumns(first);
        AlongColumns(second);
    }

    /// <summary>Four chains run side by side, since each step of one waits for the step before.</summary>
    [MethodImpl(Kernel)]
    private unsafe void AlongRows(Plane first, Plane second)
    {
        using var workspace = new Workspace();
        int width = right.Width, stride = width + Count;
        float[] carried = workspace.Array<float>(4 * stride);
        fixed (float* links = right.Data, firsts = first.Data, seconds = second.Data, forward = carried)
        {
            float* backward = forward + (2 * stride);
            for (int start = 0; start < right.Area; start += width)
            {
                float* link = links + start, a = firsts + start, b = seconds + start;
                float forwardA = 0, forwardB = 0, backwardA = 0, backwardB = 0;
                for (nint x = 0, back = width - 1; back >= 0; x++, back--)
                {
                    float ahead = link[x], behind = link[back > 0 ? back - 1 : 0];
                    forward[x] = forwardA;
                    forward[x + stride] = forwardB;
                    backward[back] = backwardA;
                    backward[back + stride] = backwardB;
                    forwardA = float.MultiplyAddEstimate(forwardA, ahead, a[x] * ahead);
                    forwardB = float.MultiplyAddEstimate(forwardB, ahead, b[x] * ahead);
                    backwardA = float.MultiplyAddEstimate(backwardA, behind, a[back] * behind);
                    backwardB = float.MultiplyAddEstimate(backwardB, behind, b[back] * behind);
                }

                for (int part = 0; part < 4; part++)
                {
                    carried.AsSpan((part * stride) + width, Count).Clear();
                }

                for (int x = 0; x < width; x += Count)
                {
                    first.Put(start + x, first.At(start + x) + carried.At(x) + carried.At((2 * stride) + x));
                    second.Put(start + x, second.At(start + x) + carried.At(stride + x) + carried.At((3 * stride) + x));
                }
            }
        }
    }

    [MethodImpl(Kernel)]
    private void AlongColumns(Plane values)
    {
        using var workspace = new Workspace();
        int width = values.Width, stride = width + Count;
        float[] fromAbove = workspace.Array<float>((values.Height + 1) * stride), fromBelow = workspace.Array<float>(stride);
        float[] line = workspace.Array<float>(stride);
        fromAbove.AsSpan(0, stride).Clear();
        fromBelow.AsSpan(0, stride).Clear();
        for (int y = 0; y < values.Height; y++)
        {
            for (int x = 0, i = y * width; x < width; x += Count, i += Count)
            {
                fromAbove.Put(((y + 1) * stride) + x, (fromAbove.At((y * stride) + x) + values.At(i)) * below.At(i));
            }
        }

        for (int y = values.Height - 1; y >= 0; y--)
        {
            for (int x = 0, i = y * width; x < width; x += Count, i += Count)
            {
                Vector<float> own = MulAdd(fromBelow.At(x), below.At(i), values.At(i));
                fromBelow.Put(x, own);
                line.Put(x, own + fromAbove.At((y * stride) + x));
            }

            line.AsSpan(0, width).CopyTo(values.Row(y));
        }
    }
}

using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Survey;

/// <summary>What a frame shows of its lens and sensor, whatever the scene's contrast.</summary>
/// <param name="Sharpness">The share of a strong edge's rise that falls within one pixel: 0.2 for a ramp, 1 for a step.</param>
/// <param name="Noise">In codes, where the picture is flattest.</param>
internal readonly record struct Optics(float Sharpness, float Noise)
{
    /// <summary>Of all edges; the strongest are those that noise and haze affect least.</summary>
    private const float StrongShare = 0.1f;

    /// <summary>Codes; what rounding to 8 bits leaves in any picture.</summary>
    private const float LeastNoise = 0.1f;

    private const float Ramp = 0.2f;
    private const int RowStep = 5;
    private const int Run = 16;

    public static Optics Of(ReducedFrame frame) => new(SharpnessOf(frame), NoiseOf(frame));

    [MethodImpl(Lanes.Kernel)]
    private static float SharpnessOf(ReducedFrame frame)
    {
        int[] edges = new int[256], steepest = new int[256];
        for (int y = Margins.Rows(frame.Height); !Margins.Contain(y, frame.Height); y += RowStep)
        {
            ReadOnlySpan<byte> row = frame.Row(y);
            for (int x = 2; x < row.Length - 3; x++)
            {
                int rise = Magnitude(row[x + 3] - row[x - 2]), step = Magnitude(row[x + 1] - row[x]);
                int isEdge = (step > Magnitude(row[x] - row[x - 1])) & (step >= Magnitude(row[x + 2] - row[x + 1])) ? 1 : 0;
                edges[rise] += isEdge;
                steepest[rise] += isEdge * Smaller(step, rise);
            }
        }

        float wanted = StrongShare * edges.Sum(), steps = 0, rises = 0;
        for (int rise = 255; rise > 0 && wanted > 0; wanted -= edges[rise--])
        {
            steps += steepest[rise];
            rises += rise * edges[rise];
        }

        return rises > 0 ? Math.Max(steps / rises, Ramp) : Ramp;
    }

    /// <summary>Without a branch, which noise would make unpredictable.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int Magnitude(int value) => (value ^ (value >> 31)) - (value >> 31);

    [MethodImpl(Lanes.Inline)]
    private static int Smaller(int first, int second) => (first + second - Magnitude(first - second)) >> 1;

    /// <summary>The mixed second difference is blind to ramps and to upright or level edges, and doubles white noise.</summary>
    [MethodImpl(Lanes.Kernel)]
    private static float NoiseOf(ReducedFrame frame)
    {
        List<int> runs = [];
        for (int y = Margins.Rows(frame.Height); !Margins.Contain(y + 1, frame.Height); y += 2 * RowStep)
        {
            ReadOnlySpan<byte> row = frame.Row(y), below = frame.Row(y + 1);
            for (int start = 0; start + Run < row.Length; start += Run)
            {
                int squares = 0;
                for (int x = start; x < start + Run; x++)
                {
                    int difference = row[x] - row[x + 1] - below[x] + below[x + 1];
                    squares += difference * difference;
                }

                // Clipping removes noise.
                if (row[start] is > 8 and < 245)
                {
                    runs.Add(squares);
                }
            }
        }

        runs.Sort();
        int flattest = (runs.Count + 3) / 4;
        return flattest == 0 ? LeastNoise : Math.Max(MathF.Sqrt((float)runs.Take(flattest).Average() / Run) / 2, LeastNoise);
    }
}

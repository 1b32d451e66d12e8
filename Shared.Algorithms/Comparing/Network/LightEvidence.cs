using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>
/// What <see cref="LightNetwork"/> is shown, for blocks of 2 × 2 cells. Light scales a surface and leaves its fine pattern,
/// so beside the two pictures it gets their detail and how well that agrees, and how often each place changes. The factors only
/// bring each input near the range from -2 to 2; they must be those of the trainer.
/// </summary>
internal static class LightEvidence
{
    private const int Channels = 32, FirstCoarse = 24;

    /// <summary>In log light.</summary>
    private const float MiddleGrey = -2.2f, UsualDetail = 0.12f;

    /// <summary>In squared log light: the power of detail that is only noise.</summary>
    private const float Faint = 1e-4f;

    [MethodImpl(Kernel)]
    public static FeatureMaps Of(Opponent frame, Scenery scene, float exposure)
    {
        using var workspace = new Workspace();
        Opponent reflectance = scene.Logs;
        var maps = new FeatureMaps(Channels, (frame.Brightness.Width + 1) / 2, (frame.Brightness.Height + 1) / 2, LightNetwork.DownFraction);
        Plane own = Detail(frame.Brightness, workspace), usual = Detail(reflectance.Brightness, workspace), input = workspace.PlaneLike(own);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane first, Plane second) = (frame[axis], reflectance[axis]);
            for (int i = 0; i < input.Area; i += Count)
            {
                input.Put(i, (first.At(i) - second.At(i)) * (1 << axis));
            }

            maps.PutBlocks(4 * axis, input);
        }

        maps.PutBlocks(12, Scaled(frame.Brightness, 0.6f, -MiddleGrey, input));
        maps.PutBlocks(16, Squashed(own, input));
        maps.PutBlocks(20, Squashed(usual, input));
        PutAgreement(maps, own, usual, workspace);

        void PutCoarse(int channel, Plane plane, float factor, float offset)
        {
            Plane blocks = PushPull.Shrink(plane, 2, workspace);
            maps.Put(channel, Scaled(blocks, factor, offset, blocks));
        }

        PutCoarse(FirstCoarse, scene.Turnover, 3, 0);
        PutCoarse(FirstCoarse + 5, reflectance.Warmth, 1.5f, 0);
        PutCoarse(FirstCoarse + 6, reflectance.Tint, 3, 0);
        PutCoarse(FirstCoarse + 7, frame.Brightness, 0.6f, exposure - MiddleGrey);
        return maps.Frame();
    }

    /// <summary>The correlation of the two details over two reaches, and the strength of each.</summary>
    [MethodImpl(Kernel)]
    private static void PutAgreement(FeatureMaps maps, Plane own, Plane usual, Workspace workspace)
    {
        Plane[] powers = [PushPull.Shrink(own, 2, workspace, usual), PushPull.Shrink(own, 2, workspace, own), PushPull.Shrink(usual, 2, workspace, usual)];
        Plane[] Within(int radius) => Array.ConvertAll(powers, power => Blur.Box(power, radius, workspace));
        Plane[][] reaches = [Within(1), Within(4)];
        Plane input = workspace.PlaneLike(powers[0]);
        for (int reach = 0; reach < reaches.Length; reach++)
        {
            (Plane shared, Plane first, Plane second) = (reaches[reach][0], reaches[reach][1], reaches[reach][2]);
            for (int i = 0; i < input.Area; i += Count)
            {
                input.Put(i, shared.At(i) * 2 / Vector.SquareRoot((first.At(i) + All(Faint)) * (second.At(i) + All(Faint))));
            }

            maps.Put(FirstCoarse + 1 + reach, input);
        }

        for (int picture = 1; picture <= 2; picture++)
        {
            Plane power = reaches[0][picture];
            for (int i = 0; i < input.Area; i += Count)
            {
                input.Put(i, MulAdd(Log(power.At(i) + All(Faint)), All(0.5f), All(2.5f)));
            }

            maps.Put(FirstCoarse + 2 + picture, input);
        }
    }

    [MethodImpl(Kernel)]
    private static Plane Detail(Plane brightness, Workspace workspace)
    {
        Plane detail = Blur.Box(brightness, 1, workspace);
        for (int i = 0; i < detail.Area; i += Count)
        {
            detail.Put(i, brightness.At(i) - detail.At(i));
        }

        return detail;
    }

    [MethodImpl(Kernel)]
    private static Plane Scaled(Plane source, float factor, float offset, Plane target)
    {
        for (int i = 0; i < target.Area; i += Count)
        {
            target.Put(i, (source.At(i) + All(offset)) * factor);
        }

        return target;
    }

    [MethodImpl(Kernel)]
    private static Plane Squashed(Plane detail, Plane target)
    {
        for (int i = 0; i < target.Area; i += Count)
        {
            target.Put(i, detail.At(i) * 2 / (Vector.Abs(detail.At(i)) + All(UsualDetail)));
        }

        return target;
    }
}

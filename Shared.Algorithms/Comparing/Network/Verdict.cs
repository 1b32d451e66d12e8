using System.Numerics;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Algorithms.Comparing;

/// <summary>What <see cref="LightNetwork"/> makes of a frame's difference from its reflectance. All but the guess run from 0 to 1.</summary>
/// <param name="Trust">How surely the difference is light.</param>
/// <param name="Sharpness">How much of its finest detail is light too, as along a shadow's rim. The rest is the frame's own grain.</param>
/// <param name="TintTrust">The share of the trust that holds for the tint, in which seasons show.</param>
/// <param name="Guess">A smooth light for where the difference is not trusted, such as on a car. It is 0 in sky and fog.</param>
/// <param name="Change">How surely the scene itself differs.</param>
internal sealed record Verdict(Plane Trust, Plane Sharpness, Plane TintTrust, Opponent Guess, Plane Change)
{
    /// <summary>The network's output channels.</summary>
    private const int TrustBlocks = 0, SharpnessBlocks = 4, FirstGuess = 8, GuessGate = 11, TintGate = 12, ChangeOdds = 13;

    /// <summary>Of the guess's brightness, warmth and tint.</summary>
    private static readonly Vector3 GuessUnits = new(1, 0.5f, 0.1f);

    /// <param name="cells">Any plane of the frame's grid.</param>
    /// <param name="lean">Added to the log odds of trust.</param>
    [MethodImpl(Kernel)]
    public static Verdict From(FeatureMaps outputs, Plane cells, float lean, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane gate = Chance(outputs.Take(GuessGate, scratch));

        Plane Fine(int firstChannel, float bias)
        {
            Plane odds = workspace.PlaneLike(cells);
            outputs.TakeBlocks(firstChannel, odds);
            return Chance(odds, bias);
        }

        Plane Enlarged(Plane blocks) => Enlarger.Enlarge(new(cells.Width, cells.Height, 2), blocks, workspace);

        [MethodImpl(Kernel)]
        Plane Guess(int axis)
        {
            Plane guess = Blur.Box(outputs.Take(FirstGuess + axis, scratch), 1, scratch);
            for (int i = 0; i < guess.Area; i += Count)
            {
                guess.Put(i, guess.At(i) * gate.At(i) * GuessUnits[axis]);
            }

            return Enlarged(guess);
        }

        Plane Coarse(int channel) => Enlarged(Chance(outputs.Take(channel, scratch)));
        return new(Fine(TrustBlocks, lean), Fine(SharpnessBlocks, 0), Coarse(TintGate), Opponent.From(Guess), Coarse(ChangeOdds));
    }

    /// <summary>The light that this proves: the difference as far as it is trusted, and the guess elsewhere.</summary>
    [MethodImpl(Kernel)]
    public Opponent Light(Opponent frame, Opponent reflectance, Workspace workspace)
    {
        using var scratch = new Workspace();
        Plane nearbyTrust = Blur.Box(Trust, 1, scratch), trusted = scratch.PlaneLike(Trust), nearby = scratch.PlaneLike(Trust);
        Opponent light = Opponent.Like(Trust, workspace);
        for (int axis = 0; axis < 3; axis++)
        {
            (Plane own, Plane usual, Plane guess, Plane result) = (frame[axis], reflectance[axis], Guess[axis], light[axis]);
            for (int i = 0; i < result.Area; i += Count)
            {
                trusted.Put(i, (own.At(i) - usual.At(i)) * Trust.At(i));
            }

            Blur.Box(trusted, nearby, 1);
            for (int i = 0; i < result.Area; i += Count)
            {
                Vector<float> proven = Mix(nearby.At(i) / (nearbyTrust.At(i) + All(1e-4f)), own.At(i) - usual.At(i), Sharpness.At(i));
                result.Put(i, Mix(guess.At(i), proven, axis == 2 ? Trust.At(i) * TintTrust.At(i) : Trust.At(i)));
            }
        }

        return light;
    }

    /// <summary>Turns log odds into chances, in place.</summary>
    [MethodImpl(Kernel)]
    private static Plane Chance(Plane odds, float bias = 0)
    {
        for (int i = 0; i < odds.Area; i += Count)
        {
            odds.Put(i, All(1) / (All(1) + Exp(Clamp(All(-bias) - odds.At(i), -20, 20))));
        }

        return odds;
    }
}

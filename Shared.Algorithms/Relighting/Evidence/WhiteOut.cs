using System.Numerics.Tensors;
using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using Evenlight.Algorithms.Reflectance;

namespace Evenlight.Algorithms.Relighting;

/// <summary>
/// Tells a snowstorm or bright fog from light. Both leave the ground far brighter against the sky than usual, but light keeps the
/// scene's contrast. The network sees too little of a picture to know, and would darken the snow away.
/// </summary>
internal static class WhiteOut
{
    /// <summary>By the share of its usual contrast that the ground shows.</summary>
    private static readonly Cue Veiled = new(0.45f, 0.3f);

    /// <summary>By how much more the ground has brightened than the sky, in log light.</summary>
    private static readonly Cue Pale = new(0.5f, 0.9f);

    /// <summary>Gives up a light, in place, as far as the frame is such a one.</summary>
    public static void Spare(Opponent light, Comparison frame, Scenery scene)
    {
        float Brightening(Plane region) => ColourVectors.Median(Probe.Of(frame.Source, scene.Logs, region, SampleCells.ProbeCells)).X;

        float veiled = Veiled.Of(new SampleCells(frame.Source, frame.Ground, frame.Ground).Contrast(scene.Logs.Brightness));
        float kept = veiled > 0 ? 1 - (veiled * Pale.Of(Brightening(frame.Ground) - Brightening(scene.Sky))) : 1;
        for (int axis = 0; axis < 3 && kept < 1; axis++)
        {
            TensorPrimitives.Multiply(light[axis].Pixels, kept, light[axis].Pixels);
        }
    }
}

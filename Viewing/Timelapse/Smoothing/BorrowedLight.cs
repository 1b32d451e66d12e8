using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>
/// The light of one frame as it was shot, for a whole film. It is the frame's ratio to the keyframe of its own time, in which all that
/// stood there cancels; and it is broad and fitted robustly, so that what only passed by is not in it either.
/// </summary>
internal sealed class BorrowedLight
{
    /// <summary>In cells: the softness of the sky, of large shadows and of haze.</summary>
    private const float SkyBlur = 4, ShadowBlur = 4, HazeBlur = 4;

    /// <summary>In log pixel values: how far a thing stands out. In cells: how far around it its shadow may lie.</summary>
    private const float Thing = 0.2f;
    private const int AroundThings = 6;

    private readonly Cells skyColour, onGround;
    private readonly Plane ownSky;

    /// <param name="shot">The chosen frame's original, aligned.</param>
    /// <param name="shown">The same frame as the film would show it.</param>
    public BorrowedLight(Cells shot, Cells shown, Keyframe around)
    {
        using var workspace = new Workspace();
        (ownSky, Plane ground) = (around.SkyCells.Map(part => part * part), around.SkyCells.Map(part => (1 - part) * (1 - part)));
        Cells left = LightFit.Of(shown - around.Usual, ground, LightFit.Broad);
        Plane things = Morphology.Dilate(Blur.Gaussian((shown - around.Usual - left).Square(), 1).Above(Thing * Thing), AroundThings, workspace);

        // Relighting took out the rest of the light, shadows included.
        Plane free = ground.Combine(things, (part, thing) => part * (1 - thing));
        Cells removed = LightFit.Of(shot - shown, ground, LightFit.Broad);
        onGround = left + removed + LightFit.Spread(shot - shown - removed, free, ShadowBlur);
        skyColour = around.Usual + LightFit.Of(shot - around.Usual, ownSky, [.. LightFit.Broad, SkyBlur]);
    }

    /// <summary>The log gains for a keyframe's ground, and those that give its sky the chosen colours.</summary>
    public (Cells Ground, Cells Sky) On(Cells usual, Plane sky)
    {
        Cells onSky = LightFit.Spread(skyColour - usual, sky.Combine(ownSky, (now, then) => now * now * then), SkyBlur);

        // The sky's light reaches a little way over the skyline, as haze does, so that a gap in the matte makes no dark rim.
        Plane haze = Blur.Gaussian(sky, HazeBlur).Map(part => Math.Min(1.3f * part, 1));
        return (Cells.By(c => onGround[c].Clone().Fill(i => Lanes.Mix(onGround[c].At(i), onSky[c].At(i), haze.At(i)))), onSky);
    }
}

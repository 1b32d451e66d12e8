using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>The light on one frame, and how well it is proven. Its planes are on the backdrop's grid; all but the light run from 0 to 1.</summary>
/// <param name="Light">The log gain that the graded frame has on a frame that is lit like the reflectance.</param>
/// <param name="Trust">How surely a cell's own difference from the reflectance is light.</param>
/// <param name="Proof">How surely the scene around a cell is the usual one, under whatever light. It is low on water, in fog and on new snow.</param>
/// <param name="Method">As <see cref="LitFrame.Detection"/> names it.</param>
internal sealed record Illumination(Opponent Light, Plane Trust, Plane Proof, string Method)
{
    /// <summary>Of the picture's longer side: the standard deviation of the blur that leaves only slow light.</summary>
    private const float SlowReach = 0.03f;

    /// <summary>Cells to a block, on which slow light is worked out.</summary>
    private const int SlowStep = 8;

    /// <summary>1 where the fine layer may follow the light cell by cell, as far as the evidence so far goes. Null if it may nowhere.</summary>
    public Plane? Confirmed { get; init; }

    /// <summary>1 where another method than the reflectance found the light, so that the reflectance says nothing of its rims.</summary>
    public Plane? Vouched { get; init; }

    /// <summary>Those of that other method.</summary>
    public CastShadows? Shadows { get; init; }

    public long[] LookAlikes { get; init; } = [];

    /// <summary>The part of a light that varies too slowly to touch a thing or a shadow's edge.</summary>
    public static Opponent Slow(Opponent light, Plane ground, Workspace workspace)
    {
        using var scratch = new Workspace();
        Opponent blocks = PushPull.Coarse(light, ground, SlowStep, scratch);
        return Opponent.From(axis =>
        {
            Blur.Gaussian(blocks[axis], blocks[axis], SlowReach * Math.Max(ground.Width, ground.Height) / SlowStep);
            return Enlarger.Enlarge(new(ground.Width, ground.Height, SlowStep), blocks[axis], workspace);
        });
    }

    /// <summary>The same with its slow light alone, which removes nothing. It is weighed alike everywhere, so that things leave no mark in it.</summary>
    public Illumination KeepingShadows(Comparison frame, Workspace workspace) =>
        new(Slow(Light, frame.Ground, workspace), workspace.Filled(Trust, 1), Blur.Broad(Proof, SlowStep, 2, workspace), Method);
}

namespace Evenlight.Algorithms.Numerics;

/// <summary>Turns a measure into points: none up to one value, all from another on, and a straight line between. It may fall as well as rise.</summary>
internal readonly record struct Cue(float None, float Full, float Points = 1)
{
    public float Of(float measure) => Points * Math.Clamp((measure - None) / (Full - None), 0, 1);
}

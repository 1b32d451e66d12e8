using System.Numerics;
using Evenlight.Algorithms.Numerics;

namespace Evenlight.Towns;

/// <summary>A random camera, from a doorway's to one over a whole city, and the ground that it sees.</summary>
internal sealed class Outlook
{
    /// <summary>In samples, of which a pixel has two each way.</summary>
    public const int Width = 704, Height = 448;

    public Outlook(Dice dice)
    {
        SampleSize = 0.5f / MathF.Exp(dice.Between(MathF.Log(0.9f), MathF.Log(42)));
        float focal = Width * dice.Between(1.1f, 2.2f), distance = focal * SampleSize;
        float elevation = MathF.Max(distance * MathF.Exp(dice.Between(-2.3f, 0)), 3.5f);
        View = new(elevation, focal, new(Width / 2f, (Height / 2f) - (focal * elevation / distance)));
        Near = 1 / View.GroundNearness(Height);
        Far = 1 / MathF.Max(View.GroundNearness(0), 1 / (2.6f * distance));
    }

    public Viewpoint View { get; }

    /// <summary>Metres that a sample covers in the middle of the picture.</summary>
    public float SampleSize { get; }

    /// <summary>Metres ahead at which the ground in view begins.</summary>
    public float Near { get; }

    /// <summary>Metres ahead at which it ends, at the top of the picture or at the sky.</summary>
    public float Far { get; }

    public float HalfWidth => Far * Width / 2 / View.Focal;

    /// <summary>Square metres of ground in view, with a margin from which shadows may fall into it.</summary>
    public float Area(float margin) => (Far - Near + (2 * margin)) * ((HalfWidth * (1 + (Near / Far))) + (2 * margin));

    /// <summary>A random place on that ground.</summary>
    public Vector2 Spot(Dice dice, float margin)
    {
        while (true)
        {
            Vector2 spot = new(dice.Between(-1, 1) * (HalfWidth + margin), dice.Between(Near - margin, Far + margin));
            if (MathF.Abs(spot.X) < (HalfWidth * MathF.Max(spot.Y, Near) / Far) + margin)
            {
                return spot;
            }
        }
    }
}

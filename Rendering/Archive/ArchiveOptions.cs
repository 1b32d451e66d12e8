using System.Globalization;
using System.Numerics;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>The story of a rendered archive. The defaults give two days of a slightly shaking, flickering camera.</summary>
internal sealed record ArchiveOptions
{
    private static readonly TimeSpan Morning = TimeSpan.FromHours(7.5), Evening = TimeSpan.FromHours(17);

    public SceneOptions Scene { get; init; } = new();

    public int Frames { get; init; } = 24;

    public DateTime Start { get; init; } = new DateTime(2024, 9, 10) + Morning;

    public TimeSpan Interval { get; init; } = TimeSpan.FromMinutes(50);

    /// <summary>Whether the camera runs round the clock. Otherwise a frame due after 17:00 is taken at 07:30 of the next day.</summary>
    public bool Nights { get; init; }

    /// <summary>Whether autumn and snow follow the date.</summary>
    public bool Seasons { get; init; }

    /// <summary>The chance that a frame has no sun.</summary>
    public float OvercastShare { get; init; } = 0.15f;

    /// <summary>The largest shift along each axis, in pixels; the camera also turns a little.</summary>
    public float Shake { get; init; } = 1.5f;

    /// <summary>The frame from which the camera is off by 3% of the width and half a degree.</summary>
    public int? KnockAt { get; init; }

    /// <summary>The largest change of exposure, in natural log units; white balance varies by a fifth of it.</summary>
    public float Flicker { get; init; } = 0.15f;

    /// <summary>The traffic, lens, noise and clock of every frame.</summary>
    public Shot Template { get; init; } = new() { People = 6, Vehicles = 2, Noise = 0.008f };

    /// <summary>The last word on each shot, given its index.</summary>
    public Func<int, Shot, Shot> Adjust { get; init; } = (_, shot) => shot;

    /// <summary>The path of a frame's JPEG file within the archive, given its time.</summary>
    public Func<DateTime, string> Name { get; init; } = time => time.ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture) + ".jpg";

    /// <summary>The shots in order. Asking for more frames leaves the earlier ones as they were.</summary>
    public IEnumerable<Shot> Shots()
    {
        var dice = new Dice(Scene.Seed);
        DateTime time = Start;
        for (int i = 0; i < Frames; i++)
        {
            float exposure = dice.Between(-Flicker, Flicker), warmth = dice.Between(-Flicker, Flicker) / 5;
            float winter = Seasons ? -MathF.Cos(MathF.Tau * (time.DayOfYear - 190) / 365) : -1;
            yield return Adjust(i, Template with
            {
                Time = time,
                Overcast = dice.Chance(OvercastShare) ? 1 : Template.Overcast,
                Autumn = MathF.Max(Template.Autumn, Ramp.Smooth(-0.5f, 0.4f, winter)),
                Snow = MathF.Max(Template.Snow, Ramp.Smooth(0.8f, 1, winter)),
                Gain = Template.Gain * Vector3.Exp(new(exposure + warmth, exposure, exposure - warmth)),
                FrameToHome = Movement(dice, knocked: i >= KnockAt).Then(Template.FrameToHome),
            });
            time += Interval;
            time = Nights || time.TimeOfDay <= Evening ? time : time.Date.AddDays(1) + Morning;
        }
    }

    private Homography Movement(Dice dice, bool knocked)
    {
        double turn = (dice.Between(-Shake, Shake) / Scene.Width) + (knocked ? double.DegreesToRadians(0.5) : 0);
        double knock = knocked ? 0.03 * Scene.Width : 0;
        return Homography.Similarity(turn, 1, Scene.Width / 2.0, Scene.Height / 2.0)
            .Then(Homography.Translation(dice.Between(-Shake, Shake) + (0.9 * knock), dice.Between(-Shake, Shake) - (0.4 * knock)));
    }
}

using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>Everything that decides one rendered frame. The defaults give a sunny, empty, noiseless picture.</summary>
internal sealed record Shot
{
    /// <summary>Solar time at 48° north. It places the sun and clouds, and seeds the traffic and noise. Without sun it is night.</summary>
    public DateTime Time { get; init; } = new(2024, 9, 10, 9, 30, 0);

    /// <summary>From 0, a clear sky, to 1, no shadows at all.</summary>
    public float Overcast { get; init; }

    /// <summary>From 0, green, to 1, orange trees and dull lawns.</summary>
    public float Autumn { get; init; }

    /// <summary>Roughly the share of level surfaces under snow.</summary>
    public float Snow { get; init; }

    public int People { get; init; }

    /// <summary>At most 12 fit on the road. Some of them, and of the people, may be out of view.</summary>
    public int Vehicles { get; init; }

    /// <summary>From this frame's pixels to those of the home view.</summary>
    public Homography FrameToHome { get; init; } = Homography.Identity;

    /// <summary>The camera's linear gain for each channel: exposure and white balance.</summary>
    public Vector3 Gain { get; init; } = Vector3.One;

    /// <summary>The lens's Gaussian blur, as a standard deviation in pixels.</summary>
    public float Blur { get; init; } = 0.5f;

    /// <summary>The standard deviation of photon noise at white, in linear light. 0.01 is about one 8-bit level throughout.</summary>
    public float Noise { get; init; }

    /// <summary>Whether a banner with the time covers the top left corner.</summary>
    public bool Clock { get; init; }

    internal int Seed => (int)(Time.Ticks / TimeSpan.TicksPerSecond % int.MaxValue);
}

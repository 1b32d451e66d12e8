using System.Globalization;
using System.Runtime.CompilerServices;
using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>A rendered frame and the truth about it, all on the frame's own pixels. Each picture is made when first asked for.</summary>
internal sealed class RenderedFrame(Shot shot, Daylight light, SceneLayers layers, Lens lens)
{
    public Shot Shot => shot;

    /// <summary>Before the camera's gain.</summary>
    public Daylight Light => light;

    /// <summary>What the camera records, not yet clipped at white.</summary>
    public LinearImage Image => field ??= Record();

    /// <summary>The same with sun everywhere, and neither noise nor clock.</summary>
    public LinearImage ShadowFree => field ??= LinearImage.From(c => Expose(c, shadowStrength: 0));

    /// <summary>The scene, with its traffic, under a white light of 1.</summary>
    public LinearImage Reflectance => field ??= LinearImage.From(c => lens.Project(layers.Reflectance[c]));

    /// <summary>1 where the sun is hidden, or behind the surface; all 0 when it does not shine.</summary>
    public Plane ShadowMask => field ??= lens.Project(layers.Shadow).Map(share => MathF.Min(share, 1));

    /// <summary>1 on people and vehicles.</summary>
    public Plane ObjectMask => field ??= lens.Project(layers.Objects).Map(share => MathF.Min(share, 1));

    private LinearImage Record()
    {
        var image = LinearImage.From(c => Expose(c, shadowStrength: 1));
        for (int c = 0; c < 3 && shot.Noise > 0; c++)
        {
            AddNoise(image[c], new ValueNoise(shot.Seed + c));
        }

        if (shot.Clock)
        {
            Lettering.Label(image, shot.Time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture), 0, 0, Math.Max(12, image.Height / 22));
        }

        return image;
    }

    [MethodImpl(Lanes.Kernel)]
    private Plane Expose(int channel, float shadowStrength)
    {
        using var workspace = new Workspace();
        Plane radiance = workspace.PlaneLike(layers.Shadow);
        float sun = light.Sun[channel] * shot.Gain[channel], shade = light.Shade[channel] * shot.Gain[channel];
        float[] reflectance = layers.Reflectance[channel].Data, shadow = layers.Shadow.Data, slant = layers.Slant.Data;
        for (int i = 0; i < radiance.Area; i++)
        {
            radiance.Data[i] = reflectance[i] * (shade + (sun * slant[i] * (1 - (shadowStrength * shadow[i]))));
        }

        return lens.Project(radiance);
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddNoise(Plane plane, ValueNoise noise)
    {
        // The sum of three uniform values from -1 to 1 is nearly normal, with unit variance.
        for (int i = 0; i < plane.Area; i++)
        {
            float normal = noise.Cell(i, 0) + noise.Cell(i, 1) + noise.Cell(i, 2);
            plane.Data[i] = float.MaxNative(plane.Data[i] + (shot.Noise * MathF.Sqrt(plane.Data[i]) * normal), 0);
        }
    }
}

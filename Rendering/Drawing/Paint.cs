using System.Numerics;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Rendering;

/// <summary>The texture of a face.</summary>
internal enum Finish : byte
{
    Plain,
    Plaster,
    Brick,
    Tiles,
    Leaves,
    Water,
}

/// <param name="Colour">Linear reflectance.</param>
internal readonly record struct Paint(Vector3 Colour, Finish Finish = Finish.Plain)
{
    public static Paint Of(int srgb, Finish finish = Finish.Plain) => new(Linear(srgb), finish);

    /// <summary>Decodes a colour written as 0xRRGGBB.</summary>
    public static Vector3 Linear(int srgb) =>
        new(Srgb.Decode((srgb >> 16) / 255f), Srgb.Decode(((srgb >> 8) & 255) / 255f), Srgb.Decode((srgb & 255) / 255f));

    public Paint Times(float gain) => this with { Colour = Colour * gain };
}

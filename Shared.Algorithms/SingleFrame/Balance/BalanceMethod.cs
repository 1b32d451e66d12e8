using System.Text.Json;

namespace Evenlight.Algorithms;

/// <summary>A way to remove the colour of the light from one image.</summary>
public enum BalanceMethod
{
    /// <summary>The mean direction of the grey world, shades of grey, white patch and edge-based estimates, which err in different scenes.</summary>
    Combined,

    /// <summary>The light has the colour of the mean pixel.</summary>
    GreyWorld,

    /// <summary>Shifts each channel, instead of scaling it, until the mean pixel is grey.</summary>
    ModifiedGreyWorld,

    /// <summary>The light has the colour of each channel's brightest unclipped values.</summary>
    WhitePatch,

    /// <summary>The light has the colour of a power mean of the pixels, between grey world and white patch.</summary>
    ShadesOfGrey,

    /// <summary>Stretches each channel to the full range.</summary>
    HistogramStretch,

    /// <summary>Grey world on the pixels to either side of colour edges, so that a large surface counts little.</summary>
    EdgeBased,

    /// <summary>The light has the colour of the brighter pixels that share the image's cast.</summary>
    ZoneSystem,

    /// <summary>Drops weak log gradients and solves a Poisson equation for the rest.</summary>
    Retinex,

    /// <summary>Automatic colour equalisation: each pixel against all others, weighted by nearness.</summary>
    Ace,

    /// <summary>Divides each pixel by the local space average colour.</summary>
    LocalDivide,

    /// <summary>Subtracts the part of the local space average colour that is not grey.</summary>
    LocalSubtract,
}

/// <summary>The methods as users name them, such as <c>grey-world</c>.</summary>
internal static class BalanceMethods
{
    public static IReadOnlyList<string> Names { get; } = [.. Enum.GetValues<BalanceMethod>().Select(NameOf)];

    public static string NameOf(BalanceMethod method) => JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());

    public static BalanceMethod Parse(string name) => Names.Contains(name)
        ? Enum.GetValues<BalanceMethod>().First(method => NameOf(method) == name)
        : throw new InputException($"There is no white balance method '{name}': choose from {string.Join(", ", Names)}.");
}

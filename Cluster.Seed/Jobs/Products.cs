using Evenlight.Messages;

namespace Evenlight.Seed;

/// <summary>The images that can be made of each frame. The reflectance is not among them: every subsequence needs one.</summary>
[Flags]
internal enum Products
{
    None = 0,
    Clean = 1,
    Mask = 2,
    Registered = 4,
    Illumination = 8,
    Invariant = 16,
    Default = Clean | Mask,
    All = Default | Registered | Illumination | Invariant,
}

internal static class ProductSets
{
    public const string Reflectance = "reflectance";

    /// <summary>As flags, columns and folders spell them.</summary>
    public static IReadOnlyList<(string Name, Products Product)> Named { get; } =
    [
        ("clean", Products.Clean),
        ("mask", Products.Mask),
        ("registered", Products.Registered),
        ("illumination", Products.Illumination),
        ("invariant", Products.Invariant),
    ];

    public static IEnumerable<string> Names(this Products products) =>
        Named.Where(each => products.HasFlag(each.Product)).Select(each => each.Name);

    /// <summary>The products that have a path.</summary>
    public static Products Present(this ProductPaths paths) =>
        (paths.Clean is null ? 0 : Products.Clean)
        | (paths.Mask is null ? 0 : Products.Mask)
        | (paths.Registered is null ? 0 : Products.Registered)
        | (paths.Illumination is null ? 0 : Products.Illumination)
        | (paths.Invariant is null ? 0 : Products.Invariant);

    public static ProductPaths Only(this ProductPaths paths, Products products) => new(
        products.HasFlag(Products.Clean) ? paths.Clean : null,
        products.HasFlag(Products.Mask) ? paths.Mask : null,
        products.HasFlag(Products.Registered) ? paths.Registered : null,
        products.HasFlag(Products.Illumination) ? paths.Illumination : null,
        products.HasFlag(Products.Invariant) ? paths.Invariant : null);
}

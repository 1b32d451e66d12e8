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
    Change = 32,
    Diagnostics = 64,
    Default = Clean | Mask,
    All = Default | Registered | Illumination | Invariant | Change | Diagnostics,

    /// <summary>Those with one channel.</summary>
    Grey = Mask | Invariant | Change,

    /// <summary>Those that no method of relighting has a part in.</summary>
    Unlit = Registered | Invariant,
}

internal static class ProductSets
{
    public const string Reflectance = "reflectance";

    /// <summary>As flags, columns and folders spell them, in the order of <see cref="ProductPaths.Each"/>.</summary>
    public static IReadOnlyList<(string Name, Products Product)> Named { get; } =
    [
        ("clean", Products.Clean),
        ("mask", Products.Mask),
        ("registered", Products.Registered),
        ("illumination", Products.Illumination),
        ("invariant", Products.Invariant),
        ("change", Products.Change),
        ("diagnostics", Products.Diagnostics),
    ];

    public static IEnumerable<string> Names(this Products products) =>
        Named.Where(each => products.HasFlag(each.Product)).Select(each => each.Name);

    public static Products Called(IEnumerable<string> names) =>
        Named.Where(each => names.Contains(each.Name)).Aggregate(Products.None, (all, each) => all | each.Product);

    /// <summary>The products that have a path.</summary>
    public static Products Present(this ProductPaths paths) =>
        Named.Zip(paths.Each()).Aggregate(Products.None, (present, each) => each.Second is null ? present : present | each.First.Product);

    public static ProductPaths Only(this ProductPaths paths, Products products)
    {
        string?[] each = paths.Each();
        return ProductPaths.From(product => products.HasFlag(Named[product].Product) ? each[product] : null);
    }
}

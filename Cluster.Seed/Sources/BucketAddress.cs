using System.Text.RegularExpressions;
using Evenlight.Algorithms;

namespace Evenlight.Seed;

/// <param name="Prefix">A folder with its closing slash, or empty.</param>
internal sealed partial record BucketAddress(string Bucket, string Prefix)
{
    private const string Scheme = "s3://";

    public static bool Is(string location) => location.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);

    /// <summary>Null for a path.</summary>
    /// <exception cref="InputException">It is an address, but not a bucket's. The message does not repeat it, since it may hold a key.</exception>
    public static BucketAddress? Parse(string location) => !AnyScheme().IsMatch(location) || Path.Exists(location) ? null
        : Form().Match(location) is { Success: true, Groups: var parts } ? new(parts["bucket"].Value, parts["prefix"].Value.TrimEnd('/') is [_, ..] folder ? $"{folder}/" : "")
        : throw new InputException(
            $"The only addresses that are read have the form {Scheme}BUCKET/PREFIX, without keys or signatures. Keys go in AWS_ACCESS_KEY_ID and "
            + "AWS_SECRET_ACCESS_KEY, and the address of another store than Amazon's goes in AWS_ENDPOINT_URL.");

    public override string ToString() => $"{Scheme}{Bucket}/{Prefix}".TrimEnd('/');

    [GeneratedRegex("^[A-Za-z][A-Za-z0-9+]+://")]
    private static partial Regex AnyScheme();

    [GeneratedRegex(@"^s3://(?!.*(X-Amz-|Signature=|:[^/]*/[^@]*@))(?<bucket>[a-z0-9._-]{1,255})(/(?<prefix>.*))?\z", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}

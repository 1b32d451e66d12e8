using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Evenlight.Algorithms.Comparing;

namespace Evenlight.Seed;

/// <summary>A hash of everything that a piece of work depends on. The work is done again when its key changes.</summary>
internal static class WorkKey
{
    /// <summary>Raise this with any change to how a reflectance is computed or stored; its frames follow.</summary>
    public const int ReconstructVersion = 3;

    /// <summary>Raise this with any change to how a camera's look is found.</summary>
    public const int LookVersion = 2;

    /// <summary>Raise this with any change to how a frame's products are computed.</summary>
    public const int RelightVersion = 3;

    /// <summary>Of the weights that screen a sample, on which only an anchored reflectance depends.</summary>
    public static long ScreeningWeights { get; } = (long)XxHash3.HashToUInt64(NetworkWeights.Screening);

    /// <summary>Of the weights that find a frame's light, on which no reflectance depends.</summary>
    public static long RelightingWeights { get; } = (long)XxHash3.HashToUInt64(NetworkWeights.Relighting);

    /// <param name="parts">Numbers, text, byte arrays and nulls.</param>
    public static long Of(params ReadOnlySpan<object?> parts)
    {
        var text = new StringBuilder();
        foreach (object? part in parts)
        {
            text.Append(part is byte[] bytes ? Convert.ToHexString(bytes) : Convert.ToString(part, CultureInfo.InvariantCulture)).Append('\0');
        }

        return (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text.ToString()));
    }

    public static string Text(long key) => key.ToString("x16", CultureInfo.InvariantCulture);
}

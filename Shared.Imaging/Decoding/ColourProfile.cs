using System.Collections.Concurrent;
using System.IO.Hashing;
using NetVips;

namespace Evenlight.Imaging;

/// <summary>Tells the profiles that change no colour by trying them. Their names say little: "sRGB" is in many that are not.</summary>
internal static class ColourProfile
{
    /// <summary>Codes. The many editions of sRGB differ by this much.</summary>
    private const int Rounding = 2;

    /// <summary>An archive has a few profiles. Beyond this many, the rest are tried every time.</summary>
    private const int MostRemembered = 256;

    private static readonly byte[] Levels = [12, 40, 90, 160, 230];
    private static readonly byte[] Probe = [.. Levels.SelectMany(red => Levels.SelectMany(green => Levels.SelectMany(blue => new[] { red, green, blue })))];
    private static readonly ConcurrentDictionary<UInt128, bool> Known = [];

    public static bool IsSrgb(byte[] profile)
    {
        UInt128 key = XxHash128.HashToUInt128(profile);
        return Known.TryGetValue(key, out bool isSrgb) ? isSrgb : Known.Count < MostRemembered ? Known[key] = ChangesNothing(profile) : ChangesNothing(profile);
    }

    private static bool ChangesNothing(byte[] profile)
    {
        if (profile.Length < 20 || !profile.AsSpan(16, 4).SequenceEqual("RGB "u8))
        {
            return false;
        }

        try
        {
            using Image plain = Vips.FromSamples<byte>(Probe, Probe.Length / 3, 1, 3);
            using Image tagged = plain.Mutate(image => image.Set(GValue.BlobType, "icc-profile-data", profile));
            using Image converted = tagged.IccTransform("srgb", embedded: true);
            var colours = new byte[Probe.Length];
            Vips.Pull<byte>(converted, colours);
            return colours.Zip(Probe).All(pair => Math.Abs(pair.First - pair.Second) <= Rounding);
        }
        catch (Exception failure) when (failure is VipsException or InvalidDataException)
        {
            return false;
        }
    }
}

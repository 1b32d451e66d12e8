using System.Globalization;

namespace Evenlight.Imaging;

/// <summary>Picks the best encoder that an ffmpeg has, and says a quality in that encoder's terms.</summary>
internal static class Mp4Encoder
{
    /// <summary>On the scale of x264's constant rate factor, where less is better, and six more halve the size.</summary>
    public const int DefaultQuality = 18, WorstQuality = 51;

    /// <summary>What matches the default quality: MPEG-4's quantiser, and OpenH264's bits for each pixel.</summary>
    private const double Quantiser = 2, BitsPerPixel = 0.5;

    /// <param name="listing">What <c>ffmpeg -encoders</c> printed. MPEG-4 is part of every build, and is taken if nothing better is listed.</param>
    public static string[] Arguments(string listing, int quality, double pixelsPerSecond)
    {
        static string Text(double number) => Math.Round(number).ToString(CultureInfo.InvariantCulture);
        bool Has(string name) => listing.Split('\n').Any(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, string listed, ..] && listed == name);

        double coarser = Math.Pow(2, (quality - DefaultQuality) / 6.0);
        return Has("libx264") ? ["-c:v", "libx264", "-crf", Text(quality)]
            : Has("libopenh264") ? ["-c:v", "libopenh264", "-b:v", Text(Math.Clamp(BitsPerPixel * pixelsPerSecond / coarser, 1e4, 2e8))]
            : ["-c:v", "mpeg4", "-qmin", "1", "-q:v", Text(Math.Clamp(Quantiser * coarser, 1, 31))];
    }
}

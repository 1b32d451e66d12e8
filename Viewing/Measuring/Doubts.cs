using Evenlight.Algorithms.Numerics;

namespace Evenlight.Viewing;

/// <summary>Says why a reading of one region is not to be trusted, by comparing it with readings from all over the archive.</summary>
internal sealed class Doubts
{
    /// <summary>The values of the <c>flag</c> column.</summary>
    public const string Infrared = "infrared", Grey = "grey", Covered = "covered", Snow = "snow", LowSun = "low_sun", Dark = "dark";

    /// <summary>PhenoCam's limits: of the sun in degrees, and of the sum of the three means.</summary>
    public const int LowestSun = 10, Darkest = 100;

    /// <summary>Of what is usual: a brightness that is dark, and the detail that is left under a cover. Fog leaves more.</summary>
    private const float DarkShare = 0.4f, CoveredShare = 0.15f;

    /// <summary>Regions with less <see cref="RegionColours.Detail"/> than this cannot show a cover.</summary>
    private const float LeastDetail = 0.02f;

    /// <summary>Of the region: how much more of it is white under snow. If so much is grey on all days, as a road or the sky is, snow cannot be told.</summary>
    private const float SnowShare = 0.25f, AlwaysGrey = 0.4f;

    /// <summary>Fog is grey and smooth too. Snow is told from it by things that are darker than this share of it, or by being this bright.</summary>
    private const float BesideSnow = 0.4f, BrightSnow = 170;

    /// <summary>See <see cref="Tint"/>. The cast is what exceeds the camera's usual one.</summary>
    private const float NoColour = 1, Cast = 0.07f;

    /// <summary>Of greenness: a dip, below readings both before and after it within <see cref="Near"/>.</summary>
    private const float Dip = 0.03f;

    /// <summary>In degrees from the archive's noon, for a camera whose place is not known: four hours.</summary>
    private const float Evening = 60;

    private static readonly TimeSpan Near = TimeSpan.FromDays(50);

    private readonly Reading[] samples;
    private readonly Noon noon;
    private readonly float brightness, detail, white, magenta;

    /// <param name="samples">In time order.</param>
    public Doubts(IEnumerable<Reading> samples, Noon noon)
    {
        (this.samples, this.noon) = ([.. samples.Where(sample => sample.Colours.Share > 0)], noon);
        float Usual(Func<Reading, float> measure, float rank) => Of(this.samples, measure, rank);

        (brightness, detail) = (Usual(sample => sample.Colours.Brightness, 0.5f), Usual(sample => sample.Colours.Detail, 0.6f));
        magenta = Math.Max(Usual(sample => sample.Tint.Magenta, 0.25f), 0);

        // A low sun colours what is grey, so the half of the samples that is nearest to noon says what the region is like without snow.
        Reading[] midday = [.. this.samples.OrderBy(sample => sample.Time is null ? 0 : noon.AngleOf(sample.Frame)).Take((this.samples.Length + 1) / 2)];
        white = Of(midday, sample => sample.Colours.Neutral, 0.1f) < AlwaysGrey ? Of(midday, sample => sample.Colours.White, 0.1f) : 1;
    }

    /// <summary>Null for a sound reading.</summary>
    public string? Of(Reading reading)
    {
        (RegionColours colours, Tint tint) = (reading.Colours, reading.Tint);
        (float red, float green, float blue) = (colours.Means.X, colours.Means.Y, colours.Means.Z);

        // Leaves are bright in infrared, which all three filters pass, so they turn pink. Hay and autumn leaves have far less blue.
        bool isPink = red > 1.08f * green && blue > 0.85f * green, isCovered = detail >= LeastDetail && colours.Detail < CoveredShare * detail;
        bool isSnow = colours.White > white + SnowShare && (tint.Black < BesideSnow * green || green > BrightSnow);
        return colours.Share == 0 ? null
            : reading.Frame.Sun?.Elevation < LowestSun ? LowSun
            : colours.Brightness < Math.Min(Darkest, DarkShare * brightness) ? Dark
            : tint.Colourfulness < NoColour && !isCovered && !isSnow && Math.Abs(green - ((red + blue) / 2)) < 0.04f * green ? Grey
            : isSnow ? Snow
            : isCovered ? Covered
            : tint.Magenta > magenta + Cast || (isPink && IsDip(reading, bothSides: true)) ? Infrared
            : reading.Frame is { Sun: null, Time: not null } && noon.AngleOf(reading.Frame) > Evening && IsDip(reading, bothSides: false) ? LowSun
            : null;
    }

    private static float Of(Reading[] readings, Func<Reading, float> measure, float rank) => readings.Length == 0 ? 0 : Quantile.Of([.. readings.Select(measure)], rank);

    /// <param name="bothSides">Otherwise the nearest day's light decides.</param>
    private bool IsDip(Reading reading, bool bothSides)
    {
        if (reading.Time?.Time is not { } now)
        {
            return false;
        }

        bool IsGreener(Reading? sample) => sample?.Colours.Coordinates.Y > reading.Colours.Coordinates.Y + Dip;

        Reading[] near = Array.FindAll(samples, sample => sample.Time is { } time && (time.Time - now).Duration() <= Near && noon.AngleOf(sample.Frame) <= Evening);
        return bothSides
            ? Array.Exists(near, sample => sample.Time?.Time < now && IsGreener(sample)) && Array.Exists(near, sample => sample.Time?.Time > now && IsGreener(sample))
            : IsGreener(near.MinBy(sample => (sample.Time!.Value.Time - now).Duration()));
    }
}

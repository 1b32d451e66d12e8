using System.Runtime.CompilerServices;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Viewing;

/// <summary>A picture on its way into a film. Whoever takes it from a sequence disposes of it.</summary>
internal readonly record struct FilmFrame(Raster Picture, DateTime? Time);

/// <summary>Mixes a film's frames in linear light, as a long exposure would.</summary>
internal static class Dissolves
{
    /// <summary>Steps of linear light: enough to tell the darkest codes apart.</summary>
    private const int White = (1 << 14) - 1;

    private static readonly int[] Light = [.. Enumerable.Range(0, 256).Select(code => (int)MathF.Round(White * Srgb.Decode(code / 255f)))];
    private static readonly byte[] Code = [.. Enumerable.Range(0, White + 1).Select(light => (byte)MathF.Round(255 * Srgb.Encode((float)light / White)))];

    /// <summary>Each frame becomes the mean of the <paramref name="count"/> around it, or of those that there are near the ends.</summary>
    public static IEnumerable<FilmFrame> Blended(IEnumerable<FilmFrame> frames, int count)
    {
        (int before, int after) = (count / 2, (count - 1) / 2);
        List<FilmFrame> held = [];
        int[] sums = [];
        using IEnumerator<FilmFrame> source = frames.GetEnumerator();
        for (int own = 0; ; own++)
        {
            while (held.Count <= own + after && source.MoveNext())
            {
                held.Add(source.Current);
                Add(sums.Length > 0 ? sums : sums = new int[source.Current.Picture.Pixels.Length], source.Current.Picture, 1);
            }

            if (own > before)
            {
                Add(sums, held[0].Picture, -1);
                held[0].Picture.Dispose();
                held.RemoveAt(0);
                own--;
            }

            if (own >= held.Count)
            {
                held.ForEach(frame => frame.Picture.Dispose());
                yield break;
            }

            yield return held[own] with { Picture = Mean(sums, held.Count, held[own].Picture) };
        }
    }

    /// <summary>Makes <paramref name="length"/> frames of <paramref name="count"/>, each fading into the next.</summary>
    public static IEnumerable<FilmFrame> Stretched(IEnumerable<FilmFrame> frames, int count, int length)
    {
        const int Whole = 256;
        using IEnumerator<FilmFrame> source = frames.GetEnumerator();
        if (!source.MoveNext())
        {
            yield break;
        }

        (FilmFrame first, FilmFrame second, int secondsPlace) = (source.Current, source.Current, 0);
        int[] sums = new int[first.Picture.Pixels.Length];
        for (int i = 0; i < length; i++)
        {
            double place = (double)i * (count - 1) / Math.Max(length - 1, 1);
            for (; secondsPlace < place && source.MoveNext(); secondsPlace++)
            {
                (first.Picture == second.Picture ? null : first.Picture)?.Dispose();
                (first, second) = (second, source.Current);
            }

            int weight = (int)Math.Round(Whole * Math.Clamp(secondsPlace - place, 0, 1));
            Array.Clear(sums);
            Add(sums, first.Picture, weight);
            Add(sums, second.Picture, Whole - weight);
            yield return (2 * weight > Whole ? first : second) with { Picture = Mean(sums, Whole, first.Picture) };
        }

        first.Picture.Dispose();
        second.Picture.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(int[] sums, Raster picture, int weight)
    {
        (int[] light, byte[] codes) = (Light, picture.Data);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += weight * light[codes[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Raster Mean(int[] sums, int weight, Raster like)
    {
        var mean = new Raster(like.Width, like.Height);
        (byte[] code, byte[] codes, float share) = (Code, mean.Data, 1f / weight);
        for (int i = 0; i < sums.Length; i++)
        {
            codes[i] = code[(int)((sums[i] * share) + 0.5f)];
        }

        return mean;
    }
}
